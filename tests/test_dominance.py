import numpy as np
import pytest

import moo_teach as mt
from moo_teach.comparing import beaten, tied
from moo_teach.dominance import dominates, nondominated
from moo_teach.errors import MooTeachError
from tests.support import brute_force_minimal


@pytest.mark.parametrize("objectives", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("rows", [1, 2, 7, 64, 300])
def test_against_brute_force_with_many_ties(objectives, rows):
    rng = np.random.default_rng(rows)
    F = rng.integers(12, size=(rows, objectives)) * 1.0
    targets = rng.integers(-1, 14, size=(500, objectives)) * 1.0
    targets[0], targets[1, -1] = np.inf, -np.inf
    assert (nondominated(F) == brute_force_minimal(F)).all()
    assert (beaten(targets, F) == (targets[:, None] > F).all(axis=2).any(axis=1)).all()
    noisy = F + rng.uniform(-1e-13, 1e-13, F.shape)
    assert (nondominated(tied(noisy, noisy - 1e-13, noisy + 1e-13)) == brute_force_minimal(F)).all()


def test_dominance_is_strict_somewhere():
    assert dominates([1, 2], [1, 3]) and not dominates([1, 2], [1, 2]) and not dominates([0, 4], [1, 3])


@pytest.mark.parametrize("F", [[[1, 2], [3]], [1, 2, 3], [[1, np.nan], [0, 0]], "ab"])
def test_a_bad_table_is_refused(F):
    with pytest.raises(MooTeachError, match="row"):
        nondominated(F)


@pytest.mark.parametrize("b", [[1, 2, 3], [1], [1, np.nan], [[1, 2]] * 3, "a"])
def test_points_that_cannot_be_compared_are_refused(b):
    with pytest.raises(MooTeachError):
        dominates([[0, 0], [1, 1]], b)


@pytest.mark.parametrize("sense", ["min", "max", ["min", "max"], None, -1, [1, -1]])
def test_a_sense_must_be_a_flag(sense):
    calls = [mt.indicators.hypervolume, mt.indicators.igd_plus, mt.indicators.additive_epsilon, dominates]
    for call in [*calls, lambda F, _, sense: nondominated(F, sense)]:
        with pytest.raises(mt.MooTeachError, match="maximize must be True"):
            call([[1, 1]], [3, 3], sense)


def test_dominance_in_mixed_senses():
    assert nondominated([[1, 1], [2, 2], [2, 1]], [False, True]).tolist() == [True, True, False]
    assert dominates([2, 2], [1, 1], True) and not dominates([1, 1], [2, 2], [False, True])


@pytest.mark.parametrize("seed", range(60))
def test_ranks_and_crowding_agree_with_pymoo_on_ties_and_duplicates(seed):
    from pymoo.operators.survival.rank_and_crowding.metrics import get_crowding_function
    from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting

    rng = np.random.default_rng(seed)
    F = rng.integers(0, rng.choice([1, 3, 50]), (rng.choice([1, 2, 3, 9, 80]), 1 + seed % 5)).astype(float)
    rank = mt.dominance.ranks(F)
    for image, own in zip(F, rank):  # by the definition: one more than the worst rank among its rivals
        assert own == rank[mt.dominance.dominates(F, image)].max(initial=-1) + 1
    assert rank.tolist() == NonDominatedSorting().do(F, return_rank=True)[1].tolist()
    assert rank.tolist() == mt.dominance.ranks(-F, maximize=True).tolist()
    for rows in (F, F[rank == 0]):
        assert mt.dominance.crowding_distance(rows) == pytest.approx(get_crowding_function("cd").do(rows))


def test_ranks_and_crowding_at_the_edges():
    assert mt.dominance.ranks([]).tolist() == mt.dominance.crowding_distance([]).tolist() == []
    table = {"cost": [1, 2, 3], "gain": [1, 3, 2]}
    assert mt.dominance.ranks(table, {"gain": True, "cost": False}).tolist() == [0, 0, 1]
    assert mt.dominance.ranks([[0.0, 1], [-0.0, 1]]).tolist() == [0, 0]
    assert mt.dominance.crowding_distance([[-1e308], [0], [1e308]]).tolist() == [np.inf, 1, np.inf]
    for call in (mt.dominance.ranks, mt.dominance.crowding_distance):
        with pytest.raises(mt.MooTeachError, match="row 1"):
            call([[1, 2], [np.nan, 3]])
