from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

import moo_teach as mt


@pytest.mark.parametrize("name", ["schaffer2", "pol", "kursawe", "viennet"])
def test_a_result_plots_its_own_points(name):
    result = mt.solve(getattr(mt.problems, name)(), 0.5, "branch_and_bound")
    front = (figure := result.plot()).axes[1]
    drawn = front.collections[0].get_offsets() if name == "viennet" else front.lines[0].get_xydata()
    assert (drawn == result.F[:, :2]).all() and figure._repr_png_().startswith(b"\x89PNG")


def test_labels_are_never_read_as_markup():
    problem = mt.Problem(["x", "-x"], {"x": (0, 1)}, labels=[r"$\nosuchcommand$", "=cost"])
    result = mt.solve(problem, 0.2)
    for figure in (result.plot(), mt.cpos(problem, seed=0).plot(), mt.audit(problem, result.X).plot()):
        assert figure._repr_png_().startswith(b"\x89PNG")
    assert result.to_csv().splitlines()[0].endswith(",'=cost")


def test_boxes_with_constraints_can_be_plotted_in_many_variables():
    found = mt.pareto_boxes(mt.problems.welded_beam(), 1, budget=2000, progress=False)
    assert len(found.plot().axes[0].collections[0].get_paths()) == len(found.low)


@pytest.mark.parametrize(
    "constraint, entries", [("x >= 0.5", ["f1", "f2", "infeasible"]), ("x <= 9", ["f1", "f2"])]
)
def test_a_grey_band_is_in_the_legend(constraint, entries):
    problem = mt.Problem(["x^2", "(x - 2)^2"], {"x": (-1, 3)}, constraints=constraint)
    legend = mt.solve(problem, 0.2, "branch_and_bound").plot().axes[0].get_legend()
    assert [text.get_text() for text in legend.get_texts()] == entries


def names_drawn(table):
    figure = table.plot()
    FigureCanvasAgg(figure).draw()
    ax = figure.axes[0]
    return ax, {text.get_text(): text.get_window_extent() for names in ax.artists for text in names.shown}


def test_each_name_is_beside_its_own_row():
    columns = {"stars": [1, 2, 3], "name": ["Crown", "Anchor", r"$\Bell$"], "a": [9, 5, 7], "b": [7, 5, 8]}
    table = mt.Table(columns, minimize="a", maximize="b")
    ax, boxes = names_drawn(table)
    marks = ax.transData.transform(table.F)
    nearest = [np.linalg.norm(marks - boxes[name].min, axis=1).argmin() for name in columns["name"]]
    assert nearest == [0, 1, 2]


@pytest.mark.parametrize("objectives", [1, 2, 3, 4])
def test_crowded_names_do_not_overlap(objectives):
    values = dict(zip("abcd", np.random.default_rng(0).integers(0, 9, (objectives, 40))))
    _, boxes = names_drawn(mt.Table({"name": [f"Supplier {i}" for i in range(40)], **values}, list(values)))
    assert boxes and not any(a.overlaps(b) for a, b in combinations(boxes.values(), 2))


def test_a_long_table_names_only_its_front_and_numbers_name_nothing():
    values = {"a": range(100), "b": range(100)}
    assert list(names_drawn(mt.Table({"name": [f"n{i}" for i in range(100)], **values}, ["a", "b"]))[1]) == [
        "n0"
    ]
    assert not names_drawn(mt.Table(values, ["a", "b"]))[1]
