"""The lint of includes can fail."""
import pytest

from layers import faults


@pytest.mark.parametrize("source, target, is_allowed", [
    ("base/a.c", "interp/b.h", False),
    ("judge/packages/a.c", "server/http/b.h", False),
    ("cli/a.c", "server/runtime/b.h", False),
    ("server/jobs/a.c", "server/server.h", False),
    ("server/store/a.c", "server/http/b.h", False),
    ("server/routes/run/a.c", "server/routes/grade/b.h", False),
    ("server/new/a.c", "server/runtime/b.h", False),
    ("codec/a.c", "../judge/b.h", False),
    ("codec/a.c", "tests/b.h", False),
    ("cli/a.c", "judge/b.h", True),
    ("server/routes/run/a.c", "server/routes/b.h", True),
    ("server/http/a.c", "server/access/b.h", True),
])
def test_includes_point_down(tmp_path, source, target, is_allowed):
    for name, text in ((source, f'#include "{target}"\n'), (target.removeprefix("../"), "")):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    expected = [] if is_allowed else [f"{source}: may not include {target}"]
    assert list(faults(tmp_path)) == expected
