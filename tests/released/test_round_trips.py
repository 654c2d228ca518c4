"""Whatever `Problem` accepts survives a pickle."""

import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import moo_teach as mt
from tests.differential.cases import Case

i = sp.Idx("i")
v = sp.IndexedBase("v", shape=(3,))
NAMES = [r"\alpha", "x'", "a b", "x_{max}", "<b>", "θ", "lambda", "E", "pi", "1", "sin"]
ELEMENTS = [
    sp.Sum(v[i] ** 2, (i, 1, 2)),
    sp.Product(v[sp.Idx("k", (1, 2))] + 1, sp.Idx("k", (1, 2))),
    sp.Sum(sp.Function("v")(i.label), (i.label, 1, 2)),
    sp.Function("v")(1),
    sp.Function("gamma")(2),
    sp.Function("N")(1),
    sp.Symbol("v_2", positive=True),
    sp.Dummy("v1"),
    sp.Float("0.1", 40),
    sp.Float(0.3),
    sp.GoldenRatio,
    sp.E,
    sp.UnevaluatedExpr(sp.Symbol("v1")),
]
OPERATIONS = [
    lambda a, b: a + b,
    lambda a, b: sp.Mul(a, sp.Pow(1 + b**2, -1, evaluate=False), evaluate=False),
    lambda a, b: sp.Max(a, b, evaluate=False),
    lambda a, b: sp.atan2(a, b, evaluate=False),
    lambda a, b: sp.Heaviside(a, sp.Rational(1, 4), evaluate=False) + sp.sec(b, evaluate=False),
    lambda a, b: sp.Piecewise((a, (sp.Symbol("v1") > 0.5) | ~sp.Eq(sp.Symbol("v2"), 1)), (b, True)),
]
NUMBERS = [3, 0.1, Fraction(1, 1001), Decimal("0.7"), np.float32(0.1), np.int8(2), "pi", sp.sqrt(2)]


@st.composite
def problems(draw):
    x, part = (sp.Symbol(name) for name in draw(st.permutations(NAMES))[:2])
    leaves = st.sampled_from([x, part, *ELEMENTS])

    def combined(parts):
        return st.builds(lambda operation, a, b: operation(a, b), st.sampled_from(OPERATIONS), parts, parts)

    formulas = st.recursive(leaves, combined, max_leaves=4)
    return mt.Problem(
        [draw(formulas), draw(formulas)],
        {x: (0, draw(st.sampled_from(NUMBERS))), v[1]: (0, 1), "v2": (0, 1)},
        where={part: draw(st.sampled_from(NUMBERS)), "gamma": np.array([1.5, 2]), "N": [4]},
        constraints=sp.Le(draw(formulas), x + 1, evaluate=False),
        integers=draw(st.sampled_from([None, x, [v[1]]])),
    )


def assert_survives(problem):
    twin = pickle.loads(pickle.dumps(problem))
    X = np.random.default_rng(0).uniform(problem.lower, problem.upper, (5, len(problem.lower)))
    assert twin.model.formulas == problem.model.formulas and twin.variables == problem.variables
    assert twin.model.feasible_set.excesses == problem.model.feasible_set.excesses
    assert twin.model.typed_bounds == problem.model.typed_bounds and twin.integers == problem.integers
    assert (twin.feasible(X) == problem.feasible(X)).all() and twin._repr_latex_()


@settings(max_examples=60)
@given(problems())
def test_problems_in_sympy(problem):
    assert_survives(problem)


@pytest.mark.parametrize("seed", range(0, 60, 3))
def test_problems_as_text(seed):
    try:
        problem = mt.Problem(**Case(seed).arguments)
    except mt.MooTeachError:
        problem = mt.Problem(**Case(seed + 1).arguments)
    assert_survives(problem)
