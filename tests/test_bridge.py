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
