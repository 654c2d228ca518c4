import sys

import numpy as np
import pytest

import moo_teach as mt


def test_pymoo_minimises_a_maximised_objective():
    problem = mt.Problem(["x^2", "-(x - 2)^2"], {"x": (-5, 5)}, maximize=[False, True])
    assert mt.to_pymoo(problem).evaluate(np.array([[3.0]])).tolist() == [[9, 1]]
    X = mt.nsga2(problem, 20, 30, seed=0)
    assert -0.1 < X.min() < 0.2 and 1.8 < X.max() < 2.1
    assert (mt.nsga2(problem, 20, 30, seed=0) == X).all()


def test_a_clear_message_without_pymoo(monkeypatch):
    monkeypatch.setitem(sys.modules, "pymoo.core.problem", None)
    with pytest.raises(mt.MooTeachError, match="pip install pymoo"):
        mt.to_pymoo(mt.problems.sch())


@pytest.mark.parametrize(
    "constraint, at, holds",
    [("log2(a) >= 3", 8, True), ("log10(a) < 3", 1000, False), ("10 floor(a/49) <= 5", 49, False)]
    + [("ceil(0.28a) <= 7", 25, True), ("11000000.3a <= 33000000.9", 3, True)]
    + [("12345678.7a < 37037036.1", 3, False)],
)
def test_pymoo_is_told_the_truth_on_a_boundary(constraint, at, holds):
    problem = mt.Problem(["a", "-a"], {"a": (1, 1000)}, integers=["a"], constraints=[constraint, "a <= 2000"])
    G = mt.to_pymoo(problem).evaluate(np.array([[at]]))[1]
    assert problem.feasible([at])[0] == (G <= 0).all() == holds
