"""The playground's files over HTTP. all.js drives the page itself."""
import gzip
import re
from pathlib import Path

import pytest
import yaml

from support import ROOT


def asset_folder(daemon):
    return "/" + re.search(r'"(playground/\w+/)main\.js"', daemon.get("/").text)[1]


def test_openapi_is_served_byte_for_byte(daemon):
    response = daemon.get("/openapi.yaml")
    assert response.headers["Content-Type"] == "application/yaml"
    assert response.body == (ROOT / "openapi.yaml").read_bytes()


def test_the_reference_is_drawn_from_the_same_contract(daemon):
    converted = daemon.get(asset_folder(daemon) + "openapi.json").json
    assert converted == yaml.safe_load((ROOT / "openapi.yaml").read_text())


@pytest.mark.parametrize("path", ["/", "/reference"])
def test_pages_allow_nothing_inline_or_from_elsewhere(daemon, path):
    response = daemon.get(path)
    assert response.headers["Content-Type"] == "text/html; charset=utf-8"
    directives = response.headers["Content-Security-Policy"].split("; ")
    policy = dict(directive.split(" ", 1) for directive in directives)
    assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
    assert policy.pop("img-src") == "'self' data:"
    assert set(policy.values()) == {"'none'", "'self'", "'script'"}


def test_assets_are_kept_for_good_only_under_their_own_version(daemon):
    assert "immutable" in daemon.get(asset_folder(daemon) + "main.js").headers["Cache-Control"]
    other_build = daemon.get("/playground/0123456789abcdef/main.js")
    assert (other_build.status, other_build.headers["Cache-Control"]) == (200, "no-store")
    missing = daemon.get(asset_folder(daemon) + "missing.js")
    assert missing.status == 404
    assert "missing.js" in missing.json["detail"]
    assert "immutable" not in missing.headers.get("Cache-Control", "")


def test_files_in_folders_are_served(daemon):
    response = daemon.get(asset_folder(daemon) + "latex/reader.js")
    assert response.body == (ROOT / "server/page/latex/reader.js").read_bytes()
    assert daemon.get(asset_folder(daemon) + "prose/reader.js").status == 404


def test_every_font_that_formulas_ask_for_is_there_as_woff2(daemon):
    folder = asset_folder(daemon)
    fonts = re.findall(r"url\((.*?)\)", daemon.get(folder + "katex.css").text)
    assert "KaTeX_Main-Regular.woff2" in fonts
    for font in fonts:
        response = daemon.get(folder + font, headers={"Accept-Encoding": "gzip"})
        assert (response.headers["Content-Type"], response.body[:4]) == ("font/woff2", b"wOF2")


def test_an_unchanged_page_is_not_sent_again(daemon):
    first = daemon.get("/")
    assert first.headers["Cache-Control"] == "no-cache"
    assert daemon.get("/", headers={"If-None-Match": 'W/"older"'}).body == first.body
    with daemon.connect() as connection:
        headers = {"If-None-Match": first.headers["ETag"], "Connection": "close"}
        answer = connection.send_request("GET", "/", headers=headers).read_to_end()
    assert answer.startswith(b"HTTP/1.1 304")
    assert answer.partition(b"\r\n\r\n")[2] == b""


@pytest.mark.parametrize("accepted, is_gzipped", [
    ("gzip, deflate, br", True), ("br;q=0, GZIP;q=0.5", True), ("gzip, br;q=0", True),
    ("gzip;q=0", False), ("identity", False),
])
def test_gzip_goes_only_to_clients_that_take_it(daemon, accepted, is_gzipped):
    response = daemon.get("/", headers={"Accept-Encoding": accepted})
    assert response.headers["Content-Encoding"] == ("gzip" if is_gzipped else None)
    assert (gzip.decompress(response.body) if is_gzipped else response.body) == daemon.get("/").body


def test_the_editor_is_not_resident_until_it_is_asked_for(start_daemon):
    daemon = start_daemon()
    program = Path(f"/proc/{daemon.pid}/exe").resolve()

    def resident_bytes():
        mappings = Path(f"/proc/{daemon.pid}/smaps").read_text()
        sizes = re.findall(rf" {re.escape(str(program))}\n(?:.*\n)*?Rss: +(\d+) kB", mappings)
        return 1024 * sum(map(int, sizes))

    daemon.run("1")
    before = resident_bytes()
    editor = daemon.get(asset_folder(daemon) + "codemirror.js").body
    assert resident_bytes() - before >= len(editor) > 100_000
