import numpy as np
import pytest
from pymoo.problems import get_problem

import moo_teach as mt
from tests.support import dense_points

P = mt.problems


@pytest.mark.parametrize("name", ["kursawe", "zdt1", "zdt2", "zdt3"])
def test_values_and_bounds_agree_with_pymoo(name):
    ours, theirs = getattr(P, name)(), get_problem(name)
    X = dense_points(ours, 200)
    assert ours.evaluate(X) == pytest.approx(theirs.evaluate(X))
    assert (ours.lower == theirs.xl).all() and (ours.upper == theirs.xu).all()


def test_hand_computed_values():
    assert P.viennet().evaluate([0, 0])[0] == pytest.approx([0, 17 + 1 / 27, -0.1])
    assert P.schaffer2().evaluate([0, 2, 3.5, 6])[:, 0].tolist() == [0, 0, 0.5, 2]
    inertia = 0.02 * 0.04**3 / 12
    assert P.cantilever().evaluate([20, 40])[0] == pytest.approx(
        [7850 * 0.02 * 0.04, 1e6 / (3 * 210e9 * inertia)]
    )


@pytest.mark.parametrize(
    "problem",
    [
        P.sch(),
        P.fon(2),
        P.schaffer2(),
        P.zdt1(2),
        P.zdt2(2),
        P.zdt3(2),
        P.cantilever(),
        *map(P.cpos_example, (1, 2, 3)),
    ],
)
def test_the_true_set_is_unbeaten_and_beats_everything_else(problem):
    front, others = problem.evaluate(problem.pareto_set(1500)), problem.evaluate(dense_points(problem, 3000))
    assert problem.source
    assert not (others[:, None] < front - 1e-9).all(axis=2).any()
    assert mt.indicators.additive_epsilon(front, others) < 2e-3 * np.ptp(front) + 1e-12


def test_an_unknown_set_is_not_invented():
    with pytest.raises(mt.MooTeachError, match="No closed form"):
        P.pol().pareto_set()
