import pickle

import numpy as np
import pytest

import moo_teach as mt

CLEAN = "name,Höhe,-profit\nA,1.5,5\nB,2.25,3\nC,3,4\n"
SEMICOLONS = CLEAN.replace(",", ";")
SAVINGS = {
    "clean": CLEAN.encode(),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "cp1252": CLEAN.encode("cp1252"),
    "Unicode text": CLEAN.replace(",", "\t").encode("utf-16"),
    "Windows lines": CLEAN.replace("\n", "\r\n").encode(),
    "semicolons": SEMICOLONS.encode(),
    "decimal commas": SEMICOLONS.replace(".", ",").encode(),
    "quoted decimal commas": CLEAN.replace("1.5", '"1,5"').replace("2.25", '"2,25"').encode(),
    "empty rows": CLEAN.replace("\n", "\n,,\n\n").encode(),
    "title": ("Our suppliers,,\n\n" + CLEAN).encode(),
    "our header": CLEAN.replace("-profit", "'-profit").encode(),
    "separator hint": ("sep=;\n" + SEMICOLONS).encode(),
}


def saved(tmp_path, content):
    path = tmp_path / "table.csv"
    path.write_bytes(content)
    return path


@pytest.mark.parametrize("saving", SAVINGS)
def test_a_file_as_spreadsheets_save_it(tmp_path, saving):
    table = mt.Table(saved(tmp_path, SAVINGS[saving]), minimize=["Höhe", "-profit"])
    assert table.F.tolist() == [[1.5, 5], [2.25, 3], [3, 4]]
    assert table["name"].tolist() == ["A", "B", "C"] and table.dominated_by.tolist() == [-1, -1, 1]


@pytest.mark.parametrize("cell", ["", "inf", "cheap", "nan"])
def test_a_bad_cell_is_named(tmp_path, cell):
    with pytest.raises(mt.MooTeachError, match="row 3, column 'Höhe'"):
        mt.Table(saved(tmp_path, CLEAN.replace("2.25", cell).encode()), minimize="Höhe")


@pytest.mark.parametrize("cell", [None, np.inf, "cheap", np.nan])
def test_every_function_names_a_bad_cell(cell):
    columns = {"a": [1, 2, 3], "b": [3, cell, 1]}
    for call in (
        lambda: mt.Table(columns, minimize=["a", "b"]),
        lambda: mt.indicators.hypervolume(columns, [5, 5]),
    ):
        with pytest.raises(mt.MooTeachError, match="row 1.*'b'"):
            call()


def test_a_number_with_two_readings_is_refused(tmp_path):
    path = saved(tmp_path, b"a\tb\n1,500\t2\n2,250\t1\n")
    with pytest.raises(mt.MooTeachError, match="row 2, column 'a'"):
        mt.Table(path, minimize=["a", "b"])
    assert mt.Table(path, minimize="a", decimal=",").F.ravel().tolist() == [1.5, 2.25]
    assert mt.Table(path, minimize="a", decimal=".").F.ravel().tolist() == [1500, 2250]


@pytest.mark.parametrize("seed", range(12))
def test_against_every_pair(seed):
    values = np.random.default_rng(seed).integers(0, 6, (40, 2 + seed % 3))
    names = list("abcd"[: values.shape[1]])
    table = mt.Table(dict(zip(names, values.T)), minimize=names[:-1], maximize=names[-1])
    F = values * ([1] * (len(names) - 1) + [-1])
    beats = (F[:, None] <= F).all(axis=2) & (F[:, None] < F).any(axis=2)
    assert table.nondominated.tolist() == (~beats.any(axis=0)).tolist()
    for row in np.flatnonzero(~table.nondominated):
        assert beats[table.dominated_by[row], row] and table.nondominated[table.dominated_by[row]]
    assert F[table.choose(lexicographic=names[::-1])].tolist()[::-1] == min(F[:, ::-1].tolist())


def test_the_knee_of_a_parabola_has_the_slope_of_its_chord():
    x = np.linspace(0, 1, 101)
    assert x[mt.Table({"a": 1000 * x, "b": (1 - x) ** 2}, minimize=["a", "b"]).choose(knee=True)] == 0.5


def test_text_stays_text(tmp_path):
    label = r"<b>$\nonsense$"
    table = mt.Table({"name": ["=1+1", "B"], label: [1, 2], "b": [2, 1]}, minimize=[label, "b"])
    table.plot().savefig(tmp_path / "plot.png")
    assert "'=1+1" in table.to_csv()
    assert mt.Table(saved(tmp_path, table.to_csv().encode()), minimize=[label, "b"]).row(0) == table.row(0)


def test_a_pickled_table_comes_back():
    table = mt.Table({"name": ["A", "B"], "a": [1, 2], "b": [1, 3]}, minimize="a", maximize="b")
    copy = pickle.loads(pickle.dumps(table))
    assert copy.to_csv() == table.to_csv() and copy.ideal.tolist() == [1, 3] and copy.nadir.tolist() == [2, 1]


def test_igd_is_the_mean_distance_to_the_nearest_point():
    assert mt.indicators.igd([[0, 0], [10, 0]], [[3, 4], [10, 1]]) == pytest.approx(3)


def test_a_hypervolume_of_nothing_gets_a_hint():
    with pytest.warns(UserWarning, match="maximize"):
        assert mt.indicators.hypervolume([[3, 4]], [0, 0]) == 0


def test_audit_judges_a_front_that_was_saved_with_ten_digits():
    problem = mt.Problem(["x", "y"], {"x": (0, 2), "y": (0, 2)}, constraints="x^2 + y^2 >= 1")
    angles = np.linspace(0.1, 1.4, 12)
    X = np.round(np.column_stack([np.cos(angles), np.sin(angles)]), 10)
    audit = mt.audit(problem, X)
    assert audit.misses.any() and "not quite feasible" in str(audit)
    assert audit.misses == pytest.approx(np.maximum(1 - (X**2).sum(axis=1), 0), abs=1e-14)


@pytest.mark.parametrize(
    "foot, sign",
    [("Total,6.75,12", "called 'Total'"), ("AVERAGE:,2.25,4", "called 'AVERAGE:'"), (",6.75,12", "the sums")],
)
def test_a_row_of_totals_gets_a_warning(tmp_path, foot, sign):
    with pytest.warns(UserWarning, match=f"Row 6, the last, .*{sign}"):
        table = mt.Table(saved(tmp_path, f"{CLEAN}\n{foot}".encode()), minimize=["Höhe", "-profit"])
    assert len(table) == 4


@pytest.mark.parametrize("rows", ["A,1,2\nB,2,1\nC,3,3", "A,1,2\nSummit,2,1", "A,0,0\nB,0,0\nC,0,0\nD,0,0"])
def test_an_ordinary_last_row_gets_none(tmp_path, recwarn, rows):
    mt.Table(saved(tmp_path, f"name,a,b\n{rows}".encode()), minimize=["a", "b"])
    assert not recwarn
