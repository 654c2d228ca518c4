import csv
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from moo_teach import labs
from moo_teach.errors import MooTeachError
from moo_teach.labs.workbench.draft import TABLE, Draft

SAMPLE = Path(__file__).parents[1] / "released" / "spring-1.problem.toml"


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def spring():
    shutil.copy(SAMPLE, "spring.problem.toml")
    return labs.Workbench("spring")


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.text() | st.text(alphabet="'\"\\\n\r x="))
def test_any_text_is_kept_exactly(text):
    assert Draft.from_toml(Draft(objectives=text).as_toml()).objectives == text


def test_the_released_file_opens_and_its_code_reproduces_the_choice(spring):
    chosen = spring.F[spring.values.point - 1]
    assert not spring.error and chosen == pytest.approx([2, 12], abs=0.8) and chosen[0] <= 2
    names = {}
    exec(spring.python, names)  # noqa: S102
    assert names["result"].F[names["row"]].tolist() == chosen.tolist()


def test_the_files_keep_units_and_mark_the_choice(spring):
    content = spring.content("csv", spring.found)
    rows = list(csv.DictReader(content.decode("utf-8-sig").splitlines()))
    assert content.startswith(b"\xef\xbb\xbf") and {"Höhe (mm)", "mass (g)"} <= set(rows[0])
    assert [number for number, row in enumerate(rows, 1) if row["chosen"] == "1"] == [spring.values.point]
    page = spring.content("html", spring.found).decode()
    assert all(part in page for part in ("<math", "Guaranteed", "data:image/png", "limits", "result.choose"))


def test_a_half_typed_problem_comes_back():
    labs.Workbench("mine").note_typing("objectives", "mass = 2 (x +")
    assert labs.Workbench("mine").controls["objectives"].value == "mass = 2 (x +"


def test_two_workbenches_never_overwrite_each_other():
    benches = [labs.Workbench(), labs.Workbench(), labs.Workbench("same"), labs.Workbench("same")]
    for number, bench in enumerate(benches):
        bench.note_typing("where", f"a = {number}")
    kept = [Draft.from_toml(path.read_text("utf-8")).where for path in Path().glob("*.problem.toml")]
    assert sorted(kept) == ["a = 0", "a = 1", "a = 2", "a = 3"]


def test_a_folder_that_cannot_be_written_gets_a_warning(monkeypatch):
    def refuse(**_):
        raise PermissionError(13, "Permission denied")

    bench = labs.Workbench()
    monkeypatch.setattr(tempfile, "NamedTemporaryFile", refuse)
    bench.note_typing("where", "a = 1")
    assert "NOT being kept" in bench.keeping.value


def test_an_uploaded_table_is_filtered_and_stays_text():
    bench = labs.Workbench()
    bench.take_upload(("hotels.csv", b"name;price;far\n<script>A;60,5;5\n<script>B;80;2\nC;90;7\n"))
    assert bench.values.kind == TABLE
    bench.controls["columns"].value = "price\nfar"
    bench.refresh("columns")
    assert bench.F.tolist() == [[60.5, 5], [80, 2]]
    page = bench.content("html", bench.found).decode()
    assert "&lt;script&gt;" in page and "<script" not in page + bench.caption.value + bench.details.value


@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_saved_problem_may_have_any_line_ends(line_end):
    text = SAMPLE.read_text("utf-8")
    assert Draft.from_toml(text.replace("\n", line_end)) == Draft.from_toml(text)


@pytest.mark.parametrize("value", ["formulas", "pareto_front", "limits"])
def test_a_misspelt_choice_is_not_replaced_by_the_default(value):
    with pytest.raises(MooTeachError, match=f'is "{value.upper()}". Change it to one of .*"{value}"'):
        Draft.from_toml(SAMPLE.read_text("utf-8").replace(value, value.upper()))
