"""Single pages. The whole site is opened in a browser by tests/classroom/test_export.py."""

import html
from importlib import metadata
from types import SimpleNamespace

import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from moo_teach import cli, labs
from moo_teach.course.website import page


def test_links_lead_to_pages_and_text_stays_text():
    links = "[a](../01_a.ipynb#Top) [b](https://example.org/b.ipynb) $a_1 < b_1$"
    printed = new_output("stream", text="<script>printed")
    cells = [new_markdown_cell(f"# A < B\n\n{links}"), new_code_cell("'<script>typed'", outputs=[printed])]
    text = page(new_notebook(cells=cells), depth=1)
    assert 'href="../01_a.html#Top"' in text and 'href="https://example.org/b.ipynb"' in text
    assert "<title>A &lt; B</title>" in text and "$a_1 &lt; b_1$" in text and 'href="../index.html"' in text
    assert "&lt;script&gt;printed" in text and "&lt;script&gt;typed" in text


def test_a_predictions_answer_is_folded_away():
    guess = labs.ConeLab().prediction
    before, after = page(new_notebook(cells=[new_code_cell("labs.ConeLab()")])).split("<details>")
    assert html.escape(guess.question) in before and html.escape(guess.answer) not in before
    assert html.escape(guess.answer) in after and before.count("<img") == after.count("<img") == 1
    assert all(html.escape(option) in before for option in guess.options)
    assert all(html.escape(reason) in after for reason in guess.reasons.values())


def test_a_lab_that_cannot_be_drawn_here_keeps_its_saved_still(monkeypatch):
    monkeypatch.setattr(labs, "ConeLab", lambda: SimpleNamespace(error="This needs pymoo"))
    still = new_output("display_data", {"image/png": "c2F2ZWQ=", "text/plain": "A cone"})
    text = page(new_notebook(cells=[new_code_cell("labs.ConeLab()", outputs=[still])]))
    assert 'base64,c2F2ZWQ=" alt="A cone"' in text and "pymoo" not in text


@pytest.mark.parametrize("installed", [False, True])
def test_a_refused_export_says_why_and_writes_nothing(installed, tmp_path, monkeypatch, capsys):
    def distribution(name):
        if not installed:
            raise metadata.PackageNotFoundError(name)
        return SimpleNamespace(locate_file=str)

    monkeypatch.setattr(metadata, "distribution", distribution)
    (mine := tmp_path / "index.html").write_text("mine")
    assert cli.main(["export", str(tmp_path)]) == 1
    assert ("not from an earlier export" if installed else '".[export]"') in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [mine] and mine.read_text() == "mine"
