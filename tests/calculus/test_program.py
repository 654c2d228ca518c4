import numpy as np
import pytest
import sympy as sp

import moo_teach as mt
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.program import Program
from moo_teach.calculus.slopes import mean_value
from moo_teach.formula.vocabulary import FUNCTIONS
from tests.support import dense_points, random_problem


@pytest.mark.parametrize("seed", range(30))
def test_both_enclosures_hold_the_value_that_sympy_computes(seed):
    problem = random_problem(seed, objectives=1, lipschitz=False)
    program, rng = Program(problem.model.formulas, problem.variables), np.random.default_rng(seed)
    X = dense_points(problem, 12, seed)
    low, high = (X + sign * 10 ** rng.uniform(-9, 0, X.shape) for sign in (-1, 1))
    plain, (centred, _) = program.enclose(low, high), mean_value(program, Boxes(low, high))
    for i, point in enumerate(X):
        exact = (
            problem.objectives[0].doit().subs(dict(zip(problem.variables, map(sp.Rational, point)))).evalf(40)
        )
        assert plain.lo[i, 0] <= centred.lo[i] <= exact <= centred.hi[i] <= plain.hi[i, 0]
        assert problem.evaluate([point])[0, 0] == pytest.approx(float(exact), rel=1e-9, abs=1e-12)


@pytest.mark.parametrize("name", [name for name, f in FUNCTIONS.items() if f.least == 1])
def test_every_function_has_sympys_value_and_slope(name):
    at = (
        1.4
        if name.endswith(("acosh", "arccosh", "acoth", "arccoth", "asec", "arcsec", "acsc", "arccsc"))
        else 0.4
    )
    problem = mt.Problem([f"{name}(x)"], {"x": (0, 2)})
    (x,), (f,) = problem.variables, problem.objectives
    assert problem.evaluate([at])[0, 0] == pytest.approx(float(f.subs(x, at)))
    slope = (f.subs(x, at + 1e-6) - f.subs(x, at - 1e-6)) / 2e-6
    assert float(problem.gradients[0][0].subs(x, at)) == pytest.approx(float(slope), rel=1e-6)


@pytest.mark.parametrize(
    "node", [sp.exp(2), sp.I, sp.zoo, sp.Abs(sp.Symbol("x")), sp.Float(0.5), sp.Symbol("y")]
)
def test_an_unknown_node_is_never_computed(node):
    with pytest.raises(mt.MooTeachError, match="cannot be computed"):
        Program([node], [sp.Symbol("x")])


def test_atan2_on_the_negative_axis():
    problem = mt.Problem(["atan2(y, x)"], {"x": (-2, -1), "y": (0, 1)})
    assert problem.evaluate([[-1, 0], [-1, 1e-300], [-1, 1]])[:, 0] == pytest.approx(
        [np.pi, np.pi, 0.75 * np.pi]
    )
    assert mt.solve(problem, 0.1, "exhaustive").guaranteed
