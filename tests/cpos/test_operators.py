import numpy as np
import pytest

import moo_teach as mt
from moo_teach.cpos import Solution as S
from moo_teach.cpos import (
    breeders,
    degree,
    is_t_nondominated,
    merge,
    mutate,
    proportional,
    recombine,
    sample,
    split,
    tournament,
    vanish,
)


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_samples_are_proportional_to_length(rng):
    assert [len(sample(S(1, b), 10, rng, ends=False)) for b in (1, 1.01, 3, 5)] == [1, 1, 20, 40]
    short = sample(S(1, 1.01), 10, rng)
    assert len(short) == 7 and (short.min(), short.max()) == (1, 1.01)


def test_degree():
    assert degree(S(0, 1), [True, False, False, False]) == 0.5 and degree(S(0, 1), [True] * 3) == -1
    assert degree(S(1, 1), [False]) == 1 and degree(S(1, 1), [True]) == 0
    assert is_t_nondominated(0.5, 0.5) and not is_t_nondominated(0.5, 1)


def test_breeders_overlap_without_nesting_and_are_fit():
    degrees = dict.fromkeys(
        [S(0, 2), S(1, 3), S(2, 4), S(0.5, 1), S(-1, 5), S(6, 7), S(1, 1), S(1.5, 1.5), S(9, 9)], 1.0
    )
    degrees[S(-1, 1)] = 0.9
    assert breeders(S(0, 2), degrees, 0.5) == [S(1, 3), S(2, 4)]
    assert breeders(S(1, 1), degrees, 0.5) == [S(1.5, 1.5)]
    assert breeders(S(-1, 1), degrees, 0.5) == []


@pytest.mark.parametrize("select, share", [(tournament, 0.75), (proportional, 0.8)])
def test_selection_frequencies(select, share, rng):
    degrees = {S(0, 1): 1.0, S(2, 3): 0.25}
    assert np.mean([select(list(degrees), degrees, rng) == S(0, 1) for _ in range(4000)]) == pytest.approx(
        share, abs=0.025
    )


def test_recombination():
    assert recombine(S(0, 2), S(1, 3)) == (0, 3) and recombine(S(0, 0), S(4, 4), 0.25) == (3, 3)
    with pytest.raises(mt.MooTeachError, match="not an interval"):
        recombine(S(0, 1), S(2, 3))


@pytest.mark.parametrize("kind, spread", [("left", (0.1, 0)), ("right", (0, 0.1)), ("both", (0.1, 0.1))])
def test_mutation_moves_the_named_ends_and_collapses(kind, spread, rng):
    assert np.std([mutate(S(0, 5), kind, 0.1, rng) for _ in range(3000)], axis=0) == pytest.approx(
        spread, abs=0.005
    )
    mutants = [mutate(S(1, 1), kind, 0.1, rng) for _ in range(1000)]
    assert all(m.low <= m.high for m in mutants) and np.mean([m.is_point for m in mutants]) == pytest.approx(
        0.5, abs=0.06
    )
    assert mutate(S(0, 1e-3), kind, 1e-9, rng, resolution=0.01).is_point


def test_split_merge_and_vanish():
    assert split(S(0, 4), 1, True) == [(0, 1), (1, 4)]
    assert split(S(0, 4), 1, False) == split(S(0, 4), 4, True) == [(0, 4)]
    degrees = {S(0, 4): 1, S(1, 2): 1, S(2, 3): 0.5, S(3, 3): 1, S(3, 5): 1, S(-1, 6): 0.9}
    assert [merge(s, S(0, 4), degrees) for s in list(degrees)[1:5]] == [True, True, True, False]
    assert [merge(s, S(0, 4), degrees, tidy=False) for s in list(degrees)[1:5]] == [True, False, False, False]
    assert not merge(S(1, 2), S(-1, 6), degrees)
    assert vanish(S(0, 1), -1) and not vanish(S(0, 1), -0.9) and not vanish(S(0, 1), 0)
    assert vanish(S(1, 1), 0) and not vanish(S(1, 1), 0, tidy=False) and not vanish(S(1, 1), 1)


def test_operators_take_plain_pairs():
    degrees = {(0, 2): 1, (1, 3): 1, (1.2, 1.5): 1}
    assert breeders((0, 2), degrees, 0.1) == [(1, 3)]
    assert recombine((0, 2), [1, 3]) == (0, 3)
    assert split((0, 2), 1, True) == [(0, 1), (1, 2)]
    assert merge((1.2, 1.5), (0, 2), degrees) and vanish((0, 2), -1) and not vanish((0, 2), 0)


@pytest.mark.parametrize(
    "pair, cause", [((2, 1), "reversed"), (1, "not a solution"), ((0, "a"), "not a number")]
)
def test_a_bad_pair_is_refused(pair, cause):
    with pytest.raises(mt.MooTeachError, match=cause):
        split(pair, 1, True)


@pytest.mark.parametrize("select", [tournament, proportional])
def test_selecting_from_nobody(select):
    with pytest.raises(mt.MooTeachError, match="no mate"):
        select([], {}, np.random.default_rng(0))
