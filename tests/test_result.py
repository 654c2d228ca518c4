"""What every solver's result promises."""

import numpy as np
import pytest

import moo_teach as mt

METHODS = ["random", "exhaustive", "genetic", "branch_and_bound"]


def test_csv_to_a_file(tmp_path):
    result = mt.solve(mt.Problem(["θ", "-θ"], {"θ": (0, 1)}), 0.3, "exhaustive")
    result.to_csv(tmp_path / "front.csv")
    assert (tmp_path / "front.csv").read_text(encoding="utf-8") == result.to_csv()
    with pytest.raises(mt.MooTeachError, match="folder that exists"):
        result.to_csv(tmp_path / "missing" / "front.csv")


@pytest.mark.parametrize("method", METHODS)
def test_cancellation_is_not_certified(method):
    result = mt.solve(
        mt.Problem(["x^2-2e8*x+1e16"], {"x": (1e8, 1e8 + 1)}), 0.01, method, seed=0, budget=10**5
    )
    assert not result.guaranteed or (result.epsilon > (result.X - 1e8) ** 2).all()


@pytest.mark.parametrize("method", ["exhaustive", "branch_and_bound"])
def test_near_ties_do_not_chain(method):
    result = mt.solve(mt.Problem(["1e12+x", "1-x"], {"x": (0, 1)}), (0.1, 1e-4), method)
    x, z = np.linspace(0, 1, 501)[:, None], result.X.T
    assert result.stopped == "finished" and result.guaranteed
    assert ((z < x + 0.1) & (1 - z < 1 - x + 1e-4)).any(axis=1).all()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("maximize", [False, [True, False]])
def test_no_returned_row_is_dominated(method, maximize):
    problem = mt.Problem(
        ["x+y", "1-x-y" if maximize is False else "x+y-0.3"], {"x": (0, 1), "y": (0, 1)}, maximize
    )
    result = mt.solve(problem, 0.1, method, seed=0)
    assert result.guaranteed and mt.dominance.nondominated(result.F, problem.maximize).all()
    assert pytest.approx(problem.evaluate(result.X), abs=1e-14) == result.F
    assert method == "branch_and_bound" or len(result.X) == 144


def test_printed_bounds_are_bounds():
    problem = mt.Problem(["1.2344*x"], {"x": (0, 1)})
    assert "K = 1.235 (proved), η = 0.08101," in repr(mt.plan(problem, 0.1))
    assert "between 1.23456 (attained) and 1.23457" in repr(
        mt.lipschitz_bounds(mt.Problem(["1.2345649x"], {"x": (0, 1)}))[0]
    )
    assert "at least 1.234 and at most 1.235" in repr(mt.audit(problem, [1], tolerance=1e-6))
