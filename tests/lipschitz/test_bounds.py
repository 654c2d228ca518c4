import math

import numpy as np
import pytest
import sympy as sp

import moo_teach as mt
from tests.support import dense_points, random_problem

x, y = sp.symbols("x y")


@pytest.mark.parametrize(
    "name, norm, expected",
    [("sch", norm, (2000, 2004)) for norm in ("inf", 2, 1)]
    + [("fon", "inf", [math.sqrt(6 / math.e)] * 2), ("fon", 2, [0.857764] * 2), ("fon", 1, [0.857764] * 2)]
    + [
        ("pol", "inf", (46.04019, 20.56637)),
        ("pol", 2, (32.55608, 14.81512)),
        ("pol", 1, (29.05871, 12.28319)),
    ],
)
def test_the_papers_problems(name, norm, expected):
    problem = getattr(mt.problems, name)()
    for bound, K in zip(mt.lipschitz_bounds(problem, norm), expected, strict=True):
        assert bound.converged and bound.upper <= bound.lower * 1.001
        assert bound.lower <= K * (1 + 1e-6) and bound.upper >= K * (1 - 1e-6)
        at_witness = [float(g.doit().subs(zip(problem.variables, bound.witness))) for g in bound.gradient]
        assert np.linalg.norm(at_witness, {"inf": 1, 2: 2, 1: np.inf}[norm]) == pytest.approx(bound.lower)


@pytest.mark.parametrize(
    "formula, box, K",
    [
        ("5", (0, 1), 0),
        ("1/x", (0.5, 2), 4),
        ("x^1.5", (0, 4), 3),
        ("x*sqrt(x)", (0, 4), 3),
        ("2^x", (0, 1), math.log(4)),
        ("log(x)", (0.1, 1), 10),
        ("tan(x)", (-1, 1), math.cos(1) ** -2),
        ("asin(x)", (0, 0.6), 1.25),
        ("acos(x)", (-0.6, 0), 1.25),
        ("atan(3x)", (-1, 2), 3),
        ("cosh(x)", (-2, 1), math.sinh(2)),
        ("sinh(x)", (-2, 1), math.cosh(2)),
        ("tanh(x)", (-1, 3), 1),
        ("asinh(x)", (-1, 3), 1),
        ("acosh(x)", (1.25, 3), 4 / 3),
        ("atanh(x)", (0, 0.5), 4 / 3),
        ("cot(x)", (1, 2), math.sin(1) ** -2),
        ("abs(x)", (-1, 2), 1),
        ("abs(x) + x", (-1, 0), 0),
        ("max(x, 2x)", (-1, 1), 2),
        ("abs(x)^1.5", (-4, 1), 3),
        ("max(x, 0) + min(x, 0)", (-1, 2), 1),
        ("abs(2x - 1) - abs(x - 0.5)", (0, 2), 1),
        ("sqrt(x^2)", (-1, 1), 1),
        ("x*sign(x)", (-1, 2), 1),
        ("x*sign(x) - x", (0, 2), 0),
        ("floor(x) + x", (0.1, 0.9), 1),
        ("(1 - x^2)^1.5", (-1, 1), 1.5),
        ("Piecewise((x - 1, x < 1), (log(x), True))", (-3, 3), 1),
        ("x^x", (1, 2), 4 * (1 + math.log(2))),
        (sp.Piecewise((x**2 / 2, sp.Abs(x) <= 1), (sp.Abs(x) - 0.5, True)), (-3, 2), 1),
        (sp.Piecewise((0.1 * x, x < 3), (0.3, True)), (0, 5), 0.1),
        (sp.Piecewise((x * (2 - x), (x > 0) & (x < 2)), (0, True)), (-1, 3), 2),
        ("exp(-((x - 0.123456789)/1e-9)^2)", (-1, 1), 1e9 * math.sqrt(2 / math.e)),
        ("1e-14 sin(x)", (-1, 2), 1e-14),
        ("1/(x^2 - 2x + 1.01)", (-3, 3), 375 * math.sqrt(3)),
    ],
)
def test_closed_forms(formula, box, K):
    (bound,) = mt.lipschitz_bounds(mt.Problem([formula], {"x": box}))
    assert bound.lower <= K * (1 + 1e-12) and K * (1 - 1e-12) <= bound.upper <= K * 1.001 + 1e-14 * (K == 0)


@pytest.mark.parametrize(
    "formula, K",
    [("max(x, y)", 1), ("abs(x - y)", 2), ("max(x, y, -x - y)", 2), ("abs(x) + abs(y)", 2)]
    + [(sp.Piecewise((1 - x**2 - y**2, x**2 + y**2 < 1), (0, True)), 2 * math.sqrt(2))],
)
def test_kinks_in_two_variables(formula, K):
    (bound,) = mt.lipschitz_bounds(mt.Problem([formula], {"x": (-1, 2), "y": (-2, 1.5)}))
    assert bound.converged and bound.lower <= K <= bound.upper


def test_a_distance_has_a_constant_although_its_gradient_reads_zero_over_zero():
    problem = mt.Problem(["sqrt((x - 1)^2 + y^2)"], {"x": (-1, 2), "y": (-2, 1.5)})
    (bound,) = mt.lipschitz_bounds(problem, budget=20_000)
    assert bound.lower <= math.sqrt(2) <= bound.upper <= 2.001


@pytest.mark.parametrize(
    "formula, box",
    [
        (f, (-1, 2))
        for f in ["sign(x)", "floor(x)", "ceil(x/3)", "1/x", "1/(x - 0.3)^2", "x/x", "atan(1/x)", "abs(x)/x"]
    ]
    + [
        (f, (-1, 2))
        for f in [
            "tan(x)",
            "atan(tan(x))",
            "acot(x)",
            "sqrt(abs(x - 0.7))",
            "cbrt(x)",
            "sqrt(x)^2",
            "0*log(x)",
        ]
    ]
    + [
        (f, (-1, 2))
        for f in ["exp(log(x))", "heaviside(x - 1)", "sign(x)*sign(sin(x))", "asin(x)", "atan2(x, -1)"]
    ]
    + [
        ("log(x)", (-2, -1)),
        ("sqrt(x)", (0, 1)),
        ("sign(x)", (0, 1)),
        ("floor(x)", (0.5, 1)),
        ("asin(x)", (0, 1)),
    ]
    + [("9 - sqrt(81 - x^2)", (-9, 9)), ("((x - 0.3)^2 - 1e-20)^1.5", (0, 1)), ("exp(exp(x))", (0, 10))]
    + [("Piecewise((x, x < 1), (x + 1e-30, True))", (0, 2)), ("Piecewise((x, x < 1))", (0, 2))]
    + [
        (sp.Piecewise((1, sp.Eq(x, 0.3)), (0, True)), (0, 1)),
        (sp.Piecewise((0, sp.sin(x) < 0), (x, True)), (-1, 4)),
    ]
    + [
        (sp.Piecewise((0, x < y), (x, True)), (0, 1)),
        ("1/(x - y + 0.123)", (0, 1)),
        ("sign(x)*sign(y)", (-1, 1)),
    ],
)
def test_no_constant_where_there_is_none(formula, box):
    problem = mt.Problem(["x", formula], {"x": box, "y": (-1, 1)})
    with pytest.raises(mt.MooTeachError, match=r"f2 = .* x = .*Change the bounds"):
        mt.lipschitz_bounds(problem)


def test_the_error_names_the_place():
    with pytest.raises(mt.MooTeachError, match=r"x = 0\.7\b.*branch_and_bound"):
        mt.lipschitz_bounds(mt.Problem(["sqrt(abs(x - 0.7))"], {"x": (0, 1)}))


def test_a_small_budget_gives_a_wider_bracket_and_says_so():
    bound = mt.lipschitz_bounds(mt.problems.pol(), budget=30)[0]
    assert not bound.converged and bound.lower < 46.04 < bound.upper < math.inf and "wider" in repr(bound)
    assert sum(step.boxes.size for step in bound.history) == bound.boxes


@pytest.mark.parametrize("seed", range(25))
def test_no_chord_is_steeper_than_the_bound(seed):
    problem, norm = random_problem(seed), ["inf", 2, 1][seed % 3]
    A = dense_points(problem, 5000)
    B = np.clip(
        A + np.random.default_rng(seed).choice([-1e-4, 0, 1e-4], A.shape), problem.lower, problem.upper
    )
    distance = np.linalg.norm(A - B, float(norm), axis=1)
    rises = np.abs(problem.evaluate(A) - problem.evaluate(B))
    for bound, rise in zip(mt.lipschitz_bounds(problem, norm, budget=20_000), rises.T):
        assert (rise <= bound.upper * distance + 1e-12).all()
        assert bound.lower <= 1.5 * (rise / np.maximum(distance, 1e-5)).max() + 1e-6


def test_the_two_comparisons():
    assert mt.paper_lipschitz_recipe(mt.problems.fon()) == pytest.approx(3 * 0.857764, rel=1.1e-3)
    spike = mt.Problem(["x + exp(-((x - 0.3)/1e-8)^2)"], {"x": (0, 1)})
    assert mt.sampled_lipschitz_estimate(spike, seed=0) == pytest.approx(1)
    assert mt.lipschitz_bounds(spike)[0].lower > 8e7


@pytest.mark.parametrize("options", [{"norm": 3}, {"norm": [1]}, {"rtol": 0}, {"budget": 0.5}])
def test_bad_options(options):
    with pytest.raises(mt.MooTeachError, match=next(iter(options))):
        mt.lipschitz_bounds(mt.problems.sch(), **options)


@pytest.mark.parametrize("comparison", ["x < {}", "x <= {}", "{} > x", "{} >= x"])
def test_a_table_of_forty_pieces(comparison):
    heights = np.random.default_rng(0).integers(-9, 10, 41)
    slopes = np.diff(heights)
    pieces = [f"({heights[i]} + {slopes[i]} (x - {i}), {comparison.format(i + 1)})" for i in range(40)]
    problem = mt.Problem([f"Piecewise({', '.join(pieces)}, ({heights[40]}, True))"], {"x": (0, 41)})
    x = np.arange(0, 41, 0.25)
    assert problem.evaluate(x)[:, 0] == pytest.approx(np.interp(x, range(41), heights))
    assert mt.lipschitz_bounds(problem)[0].upper == pytest.approx(np.abs(slopes).max())
    assert problem.gradients[0][0].subs(problem.variables[0], 30.5) == slopes[30]


@pytest.mark.parametrize("norm, constant", [("inf", 40), (2, 20 * 2**0.5), (1, 20)])
def test_a_shared_factor_that_is_zero_somewhere(norm, constant):
    problem = mt.Problem("(x*y + 1)^2", {"x": (-2, 2), "y": (-2, 2)})
    (bound,) = mt.lipschitz_bounds(problem, norm)
    assert bound.converged and bound.lower <= constant <= bound.upper
