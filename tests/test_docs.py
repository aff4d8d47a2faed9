"""The manual names only what exists, and leaves no paragraph of a rulebook out."""

import ast
import io
import re
from functools import cache

import pytest
from django.core.management import call_command

from tge_site.paths import PROJECT_ROOT

DOCS = PROJECT_ROOT / "docs"
PAGES = [PROJECT_ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
LAST_PARAGRAPHS = {"RIF 2015": 62, "SZO": 57, "RIF 2021": 64, "OTF": 105}
TEST = re.compile(r"`(tests/[\w/]+\.py)::(\w+)`")


def rulebook_rows():
    lines = [line for page in DOCS.glob("rulebook/*.md") for line in page.read_text().splitlines()]
    rows = [line.strip("| ").split(" | ") for line in lines if line.startswith("| ")]
    return [row for row in rows if row[0] != "paragraph"]


@cache
def functions_in(path):
    file = PROJECT_ROOT / path
    nodes = ast.walk(ast.parse(file.read_text())) if file.exists() else []
    return {node.name for node in nodes if isinstance(node, ast.FunctionDef)}


def test_every_test_that_the_manual_names_exists():
    named = [found for page in PAGES for found in TEST.findall(page.read_text())]

    assert named
    assert [f"{path}::{name}" for path, name in named if name not in functions_in(path)] == []


def test_every_rule_has_a_test_or_says_why_not():
    excuses = ("not software", "not done")

    assert [
        r for r in rulebook_rows() if not (TEST.search(r[-1]) or r[-1].startswith(excuses))
    ] == []


@pytest.mark.parametrize(("rulebook", "last"), LAST_PARAGRAPHS.items())
def test_every_paragraph_is_in_a_table(rulebook, last):
    citations = [part.strip() for row in rulebook_rows() for part in row[0].split(";")]
    cited = {
        number
        for citation in citations
        if citation.startswith(rulebook)
        for start, end in re.findall(r"§(\d+)(?:–(\d+))?", citation)
        for number in range(int(start), int(end or start) + 1)
    }

    assert sorted(set(range(1, last + 1)) - cited) == []


def test_every_link_leads_somewhere():
    links = [
        (page, target)
        for page in PAGES
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    ]

    assert [(page.name, to) for page, to in links if not (page.parent / to).exists()] == []


def test_the_workflow_diagrams_are_current():
    drawn = io.StringIO()

    call_command("draw_workflows", stdout=drawn)

    assert (DOCS / "workflows.md").read_text() == drawn.getvalue()
