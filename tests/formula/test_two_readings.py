"""Declared names that collide with constants, numbers or functions."""

import math

import pytest
import sympy as sp

import moo_teach as mt


def value(text, names="r1 r2", **where):
    names = names.split()
    return mt.Problem(text, dict.fromkeys(names, (0, 9)), where=where).evaluate([1] * len(names)).item()


@pytest.mark.parametrize(
    "text, names, where",
    [
        ("sum(p[i]*pi*r[i]^2, i, 1, 2)", "r1 r2", {"p": [10, 20]}),
        ("sum(Pi, i, 1, 2)", "P1 P2", {}),
        ("sum(PI, I, 1, 2)", "P_1 P_2", {}),
        ("2e1 + 3e2", "e1 e2", {}),
        ("2E1", "E1", {}),
        ("0.5e1", "e_1", {}),
        ("2e1", "x", {"e": [3, 4]}),
        ("3e2x", "e2x x", {}),
        ("2e-1", "e", {}),
        ("sum(2e+1, e, 1, 2)", "x", {}),
        ("exp[1]", "x", {"exp": [3, 4]}),
        ("sum(sec(i), i, 1, 2)", "sec1 sec2", {}),
        ("x[1]", "x1 x_1", {}),
    ],
)
def test_text_with_two_readings_is_refused(text, names, where):
    with pytest.raises(mt.MooTeachError, match="Ambiguous"):
        value(text, names, **where)


def test_a_subscript_is_no_exponent():
    with pytest.raises(mt.MooTeachError, match="subscript"):
        value("2e₁", "e1")


@pytest.mark.parametrize(
    "text, names, expected",
    [
        ("sum(p[i]*π*r[i]^2, i, 1, 2)", "r1 r2", 30 * math.pi),
        ("sum(p[k]*pi*r[k]^2, k, 1, 2)", "r1 r2", 30 * math.pi),
        ("sum(p_i np.pi, i, 1, 2) + pi", "x", 31 * math.pi),
        ("2*e1 + 3 e2 + 1e3", "e1 e2", 1005),
        ("sec(sec1)", "sec1 sec2", 1 / math.cos(1)),
    ],
)
def test_each_remedy_has_one_reading(text, names, expected):
    assert value(text, names, p=[10, 20]) == pytest.approx(expected)


@pytest.mark.parametrize("a", [1, "x - 1.5"])
def test_pieces_inside_a_condition_never_reach_sympys_solver(a, monkeypatch):
    for name in ("solve_univariate_inequality", "reduce_inequalities"):
        monkeypatch.setattr(sp.solvers.inequalities, name, None)
    where = {"a": a, "g": "Piecewise((x,a>0),(5,True))"}
    problem = mt.Problem(["Piecewise((x,g<1.8),(2,True))"], {"x": (1, 2)}, where=where)
    assert problem.evaluate([1.2, 1.6, 1.9]).ravel().tolist() == [1.2 if a == 1 else 2, 1.6, 2]
    assert mt.solve(problem, 0.1, "branch_and_bound", budget=5000).guaranteed
    assert problem.gradients[0][0].has(sp.Piecewise) and "cases" in problem._repr_latex_() and repr(problem)
