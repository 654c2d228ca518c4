import pytest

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
