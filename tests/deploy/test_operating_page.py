"""docs/operating.md says what the daemon does."""
import re

from deploy_support import DEPLOY, daemon_flags
from support import ROOT

PAGE = (ROOT / "docs/operating.md").read_text()


def named_in_tables(pattern):
    """What matches in the first column of any table."""
    cells = re.findall(r"^\| (.*?) \|", PAGE, re.MULTILINE)
    return {name for cell in cells for name in re.findall(pattern, cell)}


def test_it_lists_every_flag_and_no_other():
    assert named_in_tables(r"`(--[a-z0-9-]+)") == daemon_flags()


def test_it_lists_every_metric_and_no_other(start_daemon):
    daemon = start_daemon("--problems", ROOT / "examples/problems")
    assert daemon.get("/problems").json  # waits until they have loaded
    served = set(re.findall(r"^# TYPE (\w+)", daemon.get("/metrics").text, re.MULTILINE))
    assert named_in_tables(r"`(jerud_\w+)") == served


def test_it_lists_every_alert_and_no_other():
    shipped = set(re.findall(r"alert: (\w+)", (DEPLOY / "alerts.yaml").read_text()))
    assert named_in_tables(r"`(Jerud\w+)") == shipped
