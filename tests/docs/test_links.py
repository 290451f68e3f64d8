"""The links, anchors and repository paths in README.md and docs/ lead somewhere."""
import re

import pytest

from support import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
FOLDERS = "base|cli|codec|deploy|docs|examples|interp|judge|sandbox|server|tests"
FENCED = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)
INLINE = re.compile(r"(`+)(.+?)\1", re.DOTALL)
PATH = re.compile(rf"(?<![\w./-])(?:{FOLDERS})/[\w./*-]*")
PLACEHOLDER = re.compile(r"\b(NAME|LANGUAGE)")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def prose(page):
    return FENCED.sub("", page.read_text())


def anchors(page):
    """Those that GitHub makes of the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


def exists(path):
    """Of a path with a placeholder in it, only the folder before that has to."""
    known = PLACEHOLDER.split(path)[0]
    return any(ROOT.glob(known.rstrip("/")))


@each_page
def test_every_relative_link_resolves(page):
    links = re.findall(r"\]\((?!\w+:)([^)\s]+)\)", INLINE.sub("code", prose(page)))
    assert [link for link in links if not resolves(page, link)] == []


@each_page
def test_every_path_in_code_exists(page):
    code = FENCED.findall(page.read_text()) + [text for _, text in INLINE.findall(prose(page))]
    assert [path for path in PATH.findall("\n".join(code)) if not exists(path)] == []
