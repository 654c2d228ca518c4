"""Declared names that collide with constants, numbers or functions."""

import math
import warnings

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


@pytest.mark.parametrize("text", ["x^-1/2", "x**-1/3", "2 ³√x", "g_1(x)"])
def test_a_power_or_a_call_with_two_readings_is_refused(text):
    with pytest.raises(mt.MooTeachError, match="Ambiguous"):
        value(text, "x", g1="x^2")


@pytest.mark.parametrize(
    "text, expected",
    [("x^(-1/2)", 0.5), ("(x^-1)/2", 1 / 8), ("x^-1/x", 1 / 16), ("x²√x", 32), ("g_1*(x)", 64)],
)
def test_the_plain_forms_of_those_are_read(text, expected):
    assert mt.Problem(text, {"x": (1, 9)}, where={"g1": "x^2"}).evaluate([4]).item() == expected


def test_a_lowered_sign_is_no_operator():
    with pytest.raises(mt.MooTeachError, match="square brackets"):
        value("sum(sum(rⱼ₋ᵢ, i, 1, 1), j, 2, 2)")


def feasible(constraint, points):
    bounds = {"x1": (0, 9), "x2": (0, 9), "k": (1, 2)}
    where = {"c": [3, 4], "S": [[3, 0], [0, 4]]}
    problem = mt.Problem("x1", bounds, where=where, constraints=constraint, integers="k")
    return problem.feasible(points).tolist()


@pytest.mark.parametrize("left", ["x1", "x_1", "c_1", "c(k)", "S(k, k)"])
def test_the_first_link_of_a_chain_is_no_heading(left):
    assert feasible(f"{left} = x2 <= 5", [[3, 3, 1], [3, 2, 1]]) == [True, False]


@pytest.mark.parametrize("heading", ["g", "g(x1)", "c(x1, x2)", "π"])
def test_a_constraint_may_have_a_heading(heading):
    assert feasible(f"{heading} = x2 <= 5", [[3, 2, 1], [3, 6, 1]]) == [True, False]


def test_a_misspelt_name_before_a_double_sign_is_no_heading():
    with pytest.raises(mt.MooTeachError, match="not a declared variable"):
        feasible("z == x2 <= 5", [[3, 2, 1]])


def test_two_lines_are_not_one_chain():
    with pytest.raises(mt.MooTeachError, match="another constraint"):
        feasible("x1 + x2 <= 4\n-x1 + x2 <= 2", [[1, 1, 1]])


@pytest.mark.parametrize(
    "text", ["x1\n+ x2 <= 4", "0 <= 4\n- x1 - x2", "0 <= (x1\n+ x2) <= 4", "0 <=\n+x1 + x2 <= 4"]
)
def test_one_constraint_may_take_several_lines(text):
    assert feasible(text, [[2, 2, 1], [2, 3, 1]]) == [True, False]


@pytest.mark.parametrize(
    "text, maximize", [("MAX = 3x;", False), ("maximize(z) = x", False), ("min = x", True)]
)
def test_a_heading_that_names_the_other_goal_gets_a_warning(text, maximize):
    with pytest.warns(UserWarning, match="read as a name"):
        mt.Problem(text, {"x": (0, 1)}, maximize)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        mt.Problem(text, {"x": (0, 1)}, not maximize)
