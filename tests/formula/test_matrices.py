"""Matrices, data and notations as homework has them."""

import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
import sympy as sp

import moo_teach as mt

S = np.array([[2.0, 0.5], [0.25, 1.0]])
POINT = np.array([0.3, 0.7])
x = sp.Matrix(sp.symbols("x1 x2"))
v, T = sp.MatrixSymbol("x", 2, 1), sp.MatrixSymbol("S", 2, 2)


def value(objective, **where):
    problem = mt.Problem([objective], [(0, 1)] * 2, where=where)
    return pickle.loads(pickle.dumps(problem)).evaluate(POINT).item()


@pytest.mark.parametrize(
    "form",
    [x.T * sp.Matrix(S) * x, x.T @ S @ x, np.array(x).T @ S @ np.array(x), v.T * T * v, (v.T * T * v)[0, 0]]
    + ["sum(sum(S[i, j] x[i] x[j], j, 1, 2), i, 1, 2)", "sum(x[i] (S[i][1] x1 + S(i, 2) x2), i, 1, 2)"],
)
def test_a_quadratic_form(form):
    assert value(form, S=S) == pytest.approx(POINT @ S @ POINT)


def test_the_root_of_a_one_by_one_matrix():
    assert value(sp.sqrt(x.T * sp.Matrix(S) * x)) == pytest.approx(np.sqrt(POINT @ S @ POINT))


@pytest.mark.parametrize("table", [S, S.tolist(), sp.Matrix(S), pd.DataFrame(S), np.asmatrix(S)])
def test_kinds_of_table(table):
    assert value("S[1, 2] + x1 S[2, 1]", S=table) == pytest.approx(0.5 + 0.3 * 0.25)


def test_labelled_data_is_put_in_one_order():
    assert value("c[1] x1", c=pd.Series({"x2": 5, "x1": 3})) == pytest.approx(0.9)
    frame = pd.DataFrame(S, ["oil", "gold"], ["oil", "gold"]).loc[["gold", "oil"]]
    assert value("mu[1] + S[1, 2]", mu=pd.Series({"oil": 10, "gold": 20}), S=frame) == 10.5
    with pytest.raises(mt.MooTeachError, match="meant for it"):
        value("c[1]", c=pd.Series({"X2": 5, "X1": 3}))


def test_a_matrix_equation_and_a_list_of_subjects():
    problem = mt.Problem(
        list(x), [(None, None)] * 2, constraints=["x1, x2 >= 0", sp.Eq(sp.Matrix(S) * x, sp.ones(2, 1))]
    )
    assert mt.pareto_front(problem).X[0] == pytest.approx(np.linalg.solve(S, [1, 1]))


def test_a_whole_variable_as_an_index():
    problem = mt.Problem(
        ["S[k, 3 - k] + x[k]"], {"k": (1, 2), "x1": (0, 9), "x2": (0, 9)}, where={"S": S}, integers="k"
    )
    assert problem.evaluate([[1, 5, 7], [2, 5, 7]]).tolist() == [[5.5], [7.25]]


@pytest.mark.parametrize(
    "objective, bounds, options, message",
    [
        (x * x.T, [(0, 1)] * 2, {}, "2 × 2 matrix"),
        ("S[0, 1]", [(0, 1)], {}, "count from 1 to 2"),
        ("S[1]", [(0, 1)], {}, "a row and a column"),
        ("c[x1]", [(0, 2)], {"integers": True}, "counts from 0"),
        ("c[x1]", [(1, 3)], {"integers": True}, "'c3' is not"),
        ("c[x1]", [(1, 2)], {}, "list it in integers"),
        ("x1", [(0, 1), (0, "x1")], {}, "constraints='x2 <= x1'"),
        ("x1", [(0, 1), (0, x[0])], {}, "constraints='x2 <= x1'"),
        ("x1", ([0, 0, 0], [1, 2, 3]), {}, "zip"),
        ("x1", [set()], {}, "from 1 to"),
        ("x1", [{0.5, 1}], {"integers": "x1"}, "holds fractions"),
        ("x1", [(0, 1)] * 2, {"constraints": "0 <= x1, x2 <= 1"}, "comma"),
    ],
)
def test_advice(objective, bounds, options, message):
    with pytest.raises(mt.MooTeachError, match=message):
        mt.Problem([objective], bounds, where={"S": S, "c": [3, 4]}, **options)


def test_notations_that_mean_something_else_here():
    with pytest.warns(UserWarning, match="one objective.*as a list"):
        mt.Problem("min(x^2, (x - 2)^2)", {"x": (0, 2)})
    with pytest.warns(UserWarning, match="0 ≤ x1 ≤ 1 and 5 ≤ x2 ≤ 10.*zip"):
        mt.Problem("x1", ([0, 1], [5, 10]))
    with warnings.catch_warnings(action="error"):
        mt.Problem(["min(x1, x2)", "x1"], [(0, 1), (5, 10)])
        mt.Problem("max(x1, x2)", ((0, 1), (5, 10)))


@pytest.mark.parametrize("stem", ["x", "x_"])
def test_data_under_numbered_variables_follows_their_numbers(stem):
    prices = pd.Series({f"{stem}{i}": 100 * i for i in range(1, 12)})
    names = sorted(prices.index)  # x1, x10, x11, x2, …
    problem = mt.Problem("sum(c[i] x[i], i, 1, 11)", dict.fromkeys(names, (0, 1)), where={"c": prices})
    assert problem.evaluate(np.eye(11)).ravel().tolist() == prices[names].tolist()


def test_number_labels_in_two_orders_get_a_warning():
    price = pd.Series({101: 1, 102: 2})
    weight = pd.Series({102: 200, 101: 100})
    with pytest.warns(UserWarning, match="sort_index"):
        value("c[1] w[1]", c=price, w=weight)
    assert value("c[1] w[1]", c=price, w=weight.sort_index()) == 100


def test_a_masked_entry_is_refused():
    assert value("c[2]", c=np.ma.masked_equal([1, 2], -999)) == 2
    for data in (np.ma.masked_equal([1, -999], -999), [np.ma.masked_equal([1, -999], -999)]):
        with pytest.raises(mt.MooTeachError, match="masked"):
            value("x1", c=data)
