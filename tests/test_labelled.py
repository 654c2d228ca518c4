"""Labelled arguments are read by their labels, or refused. They never fall back to position in silence."""

from collections import namedtuple

import numpy as np
import pandas as pd
import pytest

import moo_teach as mt
from moo_teach.dominance import dominates, nondominated

BOUNDS = {"x": (0, 9), "y": (0, 9)}
PROBLEM = mt.Problem(["x - y", "x"], BOUNDS, labels=["cost", "gain"], where={"area": "x y"})
FRONT = pd.DataFrame({"cost": [1.0, 2, 4], "gain": [1.0, 5, 6]})
SENSE = {"gain": True, "cost": False}


@pytest.fixture(
    params=[dict, pd.Series, lambda d: namedtuple("Row", d)(**d)], ids=["dict", "series", "tuple"]
)
def labelled(request):
    return lambda **values: request.param(values)


def test_values_for_each_objective(labelled):
    problem = mt.Problem(["x", "x"], {"x": (0, 1)}, labelled(**SENSE), labels=["cost", "gain"])
    assert problem.maximize == (False, True)
    design = mt.plan(problem, labelled(gain=2, cost=1), lipschitz=labelled(gain=4, cost=3))
    assert design.epsilon.tolist() == [1, 2] and design.lipschitz.tolist() == [3, 4]
    result = mt.solve(problem, labelled(gain=0.02, cost=0.01), "branch_and_bound")
    assert result.epsilon.tolist() == [0.01, 0.02]
    assert result.X[result.choose(weights=labelled(gain=1, cost=0))] > 0.9
    assert result.X[result.choose(limits=labelled(gain=0.5, cost=None))] == pytest.approx(0.5, abs=0.02)
    assert result.choose(aspiration=labelled(gain=1, cost=0.6)) == result.choose(aspiration=[0.6, 1])
    assert mt.audit(PROBLEM, [[4, 0]], scale=labelled(gain=4, cost=100)).lower == pytest.approx(
        0.13, rel=0.01
    )


def test_values_for_each_variable(labelled):
    assert PROBLEM.evaluate(labelled(y=1, x=5)).tolist() == [[4, 5]]
    assert mt.plan(PROBLEM, 1, divisions=labelled(y=3, x=7)).grid.divisions == (7, 3)
    assert mt.pareto_boxes(PROBLEM, labelled(y=3, x=7)).width.tolist() == [7, 3]


def test_dominance_and_indicators(labelled):
    sense = labelled(**SENSE)
    assert nondominated(FRONT, sense).all()
    assert dominates(labelled(cost=1, gain=5), labelled(gain=4, cost=2), sense)
    assert not dominates(labelled(cost=1, gain=5), labelled(gain=2, cost=6))
    assert dominates(FRONT, labelled(gain=5, cost=2)).tolist() == [True, False, False]
    assert mt.indicators.hypervolume(FRONT, labelled(gain=0, cost=5), sense) == 4 + 3 * 4 + 1


def test_two_fronts_with_their_columns_in_different_orders():
    turned = FRONT[["gain", "cost"]]
    assert mt.indicators.spread(FRONT, turned) == mt.indicators.spread(FRONT.values, FRONT.values)
    assert mt.indicators.igd_plus(FRONT, turned) == mt.indicators.additive_epsilon(FRONT, turned) == 0


def test_a_record_array_and_further_columns():
    frame = pd.DataFrame({"y": [1, 2], "note": ["a", "b"], "x": [5, 7]})
    for table in (frame, frame.to_records(), frame.to_dict("list")):
        assert PROBLEM.evaluate(table).tolist() == [[4, 5], [5, 7]]


@pytest.mark.parametrize(
    "objectives, names",
    [
        (["cost = x", "gain = 2x"], ("gain", "cost")),
        (pd.Series({"cost": "x", "gain": "2x"}), ("gain", "cost")),
        (["x", "2x"], ("f2", "f1")),
        (["x^2", "2x"], ("2x", "x^2")),
    ],
)
def test_other_names_that_an_objective_goes_by(objectives, names):
    assert mt.Problem(objectives, {"x": (0, 1)}, pd.Series([True, False], names)).maximize == (False, True)


@pytest.mark.parametrize(
    "columns",
    [("Y", "X"), ("y", "X"), ("y_best", "x_best"), ("y (mm)", "x (mm)"), ("f1", "f2"), ("cost", "gain")]
    + [("Cost", "Gain"), ("area", "other"), ("x", "x"), ("x", "z")],
)
def test_misleading_columns_for_the_variables_are_refused(columns):
    frame = pd.DataFrame([[1, 2]], columns=columns)
    for call in (PROBLEM.evaluate, PROBLEM.feasible, lambda X: mt.audit(PROBLEM, X)):
        with pytest.raises(mt.MooTeachError, match="Use the names x, y"):
            call(frame)


@pytest.mark.parametrize(
    "names", [("Gain", "Cost"), ("gains", "costs"), ("gain (€)", "cost (€)"), ("y", "x")]
)
def test_misleading_labels_for_the_objectives_are_refused(names):
    with pytest.raises(mt.MooTeachError, match="Use the names cost, gain"):
        mt.solve(PROBLEM, pd.Series([1, 2], names))


def test_one_column_that_is_an_objective():
    with pytest.raises(mt.MooTeachError, match="column 'f1'"):
        mt.audit(mt.problems.sch(), pd.DataFrame({"x": [1], "f1": [1]})["f1"])


@pytest.mark.parametrize("columns", [("p", "q"), (0, 1)])
def test_labels_that_have_nothing_to_do_with_the_problem_are_read_in_order(columns):
    assert PROBLEM.evaluate(pd.DataFrame([[1, 5]], columns=columns)).tolist() == [[-4, 1]]
    assert mt.plan(PROBLEM, pd.Series([1, 2], columns)).epsilon.tolist() == [1, 2]
    assert np.all(nondominated(pd.DataFrame([[1, 1], [2, 2]], columns=columns), [False, True]))


class Labelled(dict):
    """As much of a data frame or a series as the library may rely on."""

    def __array__(self, dtype=None, copy=None):
        return np.array(list(self.values()), dtype=dtype).T


def test_labelled_tables_are_read_by_name():
    problem = mt.Problem(["x - y", "x"], {"x": (0, 9), "y": (0, 9)}, labels=np.array(["gap", "size"]))
    assert problem.evaluate(Labelled(y=[1, 2], note=["a", "b"], x=[5, 7])).tolist() == [[4, 5], [5, 7]]
    assert problem.evaluate(Labelled(p=[1], q=[5])).tolist() == [[-4, 1]]
    assert mt.plan(problem, Labelled(size=2, gap=1)).epsilon.tolist() == [1, 2]
    with pytest.raises(mt.MooTeachError, match="has no 'x'"):
        problem.evaluate(Labelled(y=[1], X=[5]))
