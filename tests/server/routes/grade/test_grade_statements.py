"""Statements and their files, and how much a solver is told of secret cases."""
import subprocess
from xml.etree import ElementTree

from support import JERUD
from support.grading import NEWER, SUM, pair, submit, sums, under, write_files, zipped

CASES = pair("sample/1", "1 2\n", "3\n") | pair("secret/1", "0 5\n", "5\n")
TOKEN = "0123456789abcdef0123"
LATEX = r"""\problemname{Caf\'e \& \emph{tea}} % use a heap
5\% \verb|%| \input{part} \iffalse a heap \fi\begin{comment}a heap\end{comment}
\includegraphics{img/map} % \includegraphics{draft.png}
At most \constant{n.tex}. \input{../data/secret/1.in} \input{problem.en}
"""


def test_latex_is_served_whole_and_without_its_comments(serve):
    daemon = serve(p=CASES | {"problem.yaml": NEWER + "constants: {n: {value: 9, tex: 3^2}}"}
                   | under("statement", {"problem.en.tex": LATEX, "part.tex": "Part % heap\n"}))
    problem = daemon.get("/problems/p").json
    assert (problem["statement_format"], problem["title"]) == ("latex", "Cafe\u0301 & tea")
    for part in ("5\\% \\verb|%| Part %\n", "At most 3^2."):
        assert part in problem["statement"]
    assert "heap" not in problem["statement"] and "0 5" not in problem["statement"]


def test_only_a_statements_own_files_can_be_fetched(serve, tmp_path):
    (tmp_path / "tokens").write_text(f"class {TOKEN}\n")
    files = {"problem.en.tex": LATEX, "img/map.svg": "<svg/>", "draft.png": "x",
             "solution.pdf": "x", "solution.tex": "x", "problem.en.pdf": "%PDF"}
    daemon = serve("--token-file", tmp_path / "tokens",
                   p=CASES | under("problem_statement", files))
    client, route = daemon.client(token=TOKEN), "/problems/p/statement-file"
    assert client.get("/problems/p").json["statement_files"] == ["img/map.svg", "problem.en.pdf"]
    picture = client.get(route + "?name=img%2Fmap.svg")
    assert (picture.text, picture.headers["Content-Type"]) == ("<svg/>", "image/svg+xml")
    assert "sandbox" in picture.headers["Content-Security-Policy"]
    for name in ("draft.png", "solution.pdf", "solution.tex", "../data/secret/1.in"):
        assert client.get(f"{route}?name={name}").status == 404
    assert client.get(route).status == 400
    assert daemon.get(route + "?name=problem.en.pdf").status == 401


def test_each_language_has_its_text_title_and_pdf(serve):
    daemon = serve(
        p=CASES | {"problem.yaml": NEWER + "name: {en: Sum, de: Summe}"} | under("statement", {
            "problem.de.md": "Addiere.", "problem.en.tex": "Add.", "problem.sv.pdf": "%PDF"}),
        pdf=CASES | {"problem.pdf": "%PDF"}, text=CASES | {"problem.txt": "Add."})

    def shown(path):
        problem = daemon.get(f"/problems/{path}").json
        return [problem[name] for name in ("title", "statement_format", "statement_pdf")]

    assert daemon.get("/problems/p").json["statement_languages"] == ["en", "de", "sv"]
    assert shown("p") == ["Sum", "latex", None]
    assert shown("p?statement_language=de") == ["Summe", "markdown", None]
    assert shown("p?statement_language=sv") == ["Sum", None, "problem.sv.pdf"]
    assert shown("pdf") == ["pdf", None, "problem.en.pdf"]
    assert shown("text") == ["text", "text", None]
    assert daemon.get("/problems/p?statement_language=fr").status == 404


def test_a_sample_may_be_shown_otherwise_than_it_is_judged(serve):
    daemon = serve(p=CASES | {"data/sample/1.ans.statement": "three\n", "data/sample/1.out": "3.0"})
    (sample,) = daemon.get("/problems/p").json["samples"]
    assert (sample["shown_output"], sample["expected_output"]) == ("three\n", "3\n")


def test_whoever_fails_a_case_sees_what_the_setter_chose(serve):
    daemon = serve(old=CASES | {"data/secret/1.hint": "Mind zero"}, new=CASES | {
        "problem.yaml": NEWER, "data/secret/1.yaml": "full_feedback: true\nhint: Mind zero"})
    old, new = (submit(daemon, name, "3 print")["cases"][1] for name in ("old", "new"))
    assert old["hint"] == new["hint"] == "Mind zero" and not {"stdin", "output"} & set(old)
    assert (new["stdin"], new["expected_output"], new["diff"]["actual"]) == ("0 5\n", "5\n", "3")
    assert not {"hint", "stdin", "output"} & set(submit(daemon, "new", SUM)["cases"][1])


def test_costs_can_be_hidden_for_a_problem_or_the_server(serve):
    hidden = submit(serve(p=CASES | {"jeru.yaml": "feedback: verdicts"}), "p", SUM)
    by_flag = submit(serve("--feedback", "verdicts", q=CASES), "q", SUM)
    for result in (hidden, by_flag):
        sample, secret = result["cases"]
        assert set(secret) == {"name", "verdict", "secret", "status"}
        assert (result["feedback"], result["steps"]) == ("verdicts", sample["steps"])
    ended = subprocess.run([JERUD, "--feedback", "some"], capture_output=True, text=True)
    assert ended.returncode == 2 and "costs, verdicts or overall" in ended.stderr


def test_the_overall_verdict_tells_nothing_of_which_cases_failed(serve):
    rules = {"jeru.yaml": "feedback: overall", "data/secret/a/0.hint": "Mind zero"}
    daemon = serve("--feedback", "verdicts", p=sums(a="-+-") | rules)
    assert submit(daemon, "p", SUM) == {
        "verdict": "wrong_answer", "total": 3, "feedback": "overall", "problem": "p", "cases": []}
    reports = [daemon.post("/problems/p/grade", source, headers={"Accept": "application/xml"}).text
               for source in (SUM, "4 print")]
    assert reports[0] == reports[1]
    assert ElementTree.fromstring(reports[0]).get("failures") == "1"


def test_requests_that_come_during_the_first_load_get_the_problems(start_daemon, tmp_path):
    large = zipped({"problem.yaml": ""} | pair("secret/1", "1 2" + " " * (30 << 20), "3"))
    write_files(tmp_path, {"a.zip": large, "b.zip": large, "p/1.in": "1 2", "p/1.ans": "3"})
    daemon = start_daemon("--problems", tmp_path)
    daemon.connect().send_request("GET", "/problems/p").close()
    with daemon.connect().send_request("POST", "/problems/p/grade?fail=true", "1") as waiting:
        assert daemon.post("/run", "1 print").json["output"] == "1"
        assert len(daemon.get("/problems").json) == 3
        assert waiting.response().status == 422
