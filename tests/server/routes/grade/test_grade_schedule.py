"""Problems that have yet to open, and secret cases that are kept to attempts."""
import pytest

from support.grading import SUM, pair, submit

ADMIN = "admin-0123456789abcdef"
CASES = pair("sample/1", "1 2\n", "3\n") | pair("secret/1", "5 6\n", "11\n")


@pytest.fixture
def flags(tmp_path_factory):
    path = tmp_path_factory.mktemp("tokens") / "admins"
    path.write_text(f"admin {ADMIN}\n")
    return "--admin-token-file", path


def test_only_an_admin_knows_of_a_problem_before_it_opens(serve, flags):
    daemon = serve(*flags, coming=CASES | {"jeru.yaml": "opens: 2999-01-01T10:00+02:00"},
                   past=CASES | {"jeru.yaml": "opens: 2001-01-01\ncloses: 2001-01-31"})
    admin = daemon.client(token=ADMIN)
    assert [problem["id"] for problem in daemon.get("/problems").json] == ["past"]
    assert [(problem["opens"], problem["closes"]) for problem in admin.get("/problems").json] == [
        ("2999-01-01T08:00:00Z", None), ("2001-01-01T00:00:00Z", "2001-02-01T00:00:00Z")]
    for response in (daemon.get("/problems/coming"), daemon.get("/problems/comin"),
                     daemon.get("/problems/coming/statement-file?name=x.png"),
                     daemon.post("/problems/coming/grade", json={"source": SUM})):
        assert response.status == 404 and "GET /problems lists them" in response.json["detail"]
    assert submit(admin, "coming", SUM)["passed"] == submit(daemon, "past", SUM)["passed"] == 2


def test_a_plain_grade_runs_only_the_samples_of_a_problem_for_attempts(serve, flags):
    kept = {"jeru.yaml": "attempts_only: true"}
    daemon = serve(*flags, p=CASES | kept, bare=pair("secret/1", "", "") | kept)
    answer = submit(daemon, "p", SUM)
    assert answer["samples_only"] and [case["name"] for case in answer["cases"]] == ["sample/1"]
    assert submit(daemon.client(token=ADMIN), "p", SUM)["total"] == 2
    assert daemon.post("/problems/bare/grade", json={"source": SUM}).status == 403
