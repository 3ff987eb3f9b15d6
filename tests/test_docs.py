"""The README and docs/ show what the product really prints."""

import doctest
import re
import shlex

import pytest

from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXT = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)


@pytest.mark.parametrize(
    ("command", "printed"), re.findall(r"(?m)^\$ ledin (.*)\n((?:(?!\$ |```).*\n)+)", TEXT)
)
def test_command_prints_what_is_shown(cli, command, printed):
    assert cli(*shlex.split(command))[1:] == (printed, "")


def test_python_examples():
    failed, tried = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(TEXT, {}, "docs", None, 0)
    )
    assert tried and not failed


def test_linked_files_exist():
    links = [
        (page, link)
        for page in PAGES
        for link in re.findall(r"\]\(([^)#:]+)[)#]", re.sub(r"(?s)```.*?```", "", page.read_text("utf-8")))
    ]
    assert links
    assert not [link for page, link in links if not (page.parent / link).exists()]
