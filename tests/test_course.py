import doctest
import re

import nbformat
import pytest

from tests.support import LAB_NAMES, LESSONS, ROOT

PROJECTS = sorted(ROOT.glob("notebooks/projects/*.ipynb"))
SOLUTIONS = sorted(ROOT.glob("notebooks/solutions/*.ipynb"))
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_every_lab_is_in_a_lesson_with_a_saved_picture():
    shown = []
    for cell in (
        cell for path in LESSONS for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"
    ):
        assert cell.execution_count and all(output.output_type != "error" for output in cell.outputs)
        if lab := re.fullmatch(r"labs\.([A-Z]\w+)\(\)", cell.source):
            assert [set(output.data) for output in cell.outputs] == [{"image/png", "text/plain"}]
            shown.append(lab[1])
    further = re.findall(r"(?m)^\| `(\w+Lab)` \|", (ROOT / "docs/teaching.md").read_text("utf-8"))
    assert sorted(shown + further) == sorted(LAB_NAMES)


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.name)
def test_a_lesson_ends_with_the_way_back_to_its_top(path):
    cells = nbformat.read(path, 4).cells
    title = cells[0].source.splitlines()[0].removeprefix("# ")
    assert f"[Go back to the top](#{title.replace(' ', '-')})" in cells[-1].source


def test_the_notebooks_total_under_ten_megabytes():
    assert sum(path.stat().st_size for path in [*LESSONS, *PROJECTS, *SOLUTIONS]) < 10e6


@pytest.mark.parametrize("path", [*LESSONS, *PROJECTS, *SOLUTIONS, *PAGES], ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    text = path.read_text(encoding="utf-8")
    targets = re.findall(r"\]\(([\w./-]+\.(?:ipynb|md|png))(?:#[\w-]+)?\)", text)
    assert [target for target in targets if not (path.parent / target).exists()] == []
    if path in LESSONS[:-1]:
        assert LESSONS[LESSONS.index(path) + 1].name in targets


@pytest.mark.parametrize(
    "path", [page for page in PAGES if ">>>" in page.read_text("utf-8")], ids=lambda path: path.name
)
def test_the_examples_in_the_docs(path):
    text = path.read_text(encoding="utf-8").replace("```", "")
    test = doctest.DocTestParser().get_doctest(text, {}, path.name, str(path), 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted and not failed
