"""NSGA-II, from Deb, Pratap, Agarwal and Meyarivan, "A Fast and Elitist Multiobjective Genetic Algorithm"."""

from collections.abc import Callable, Iterator

import numpy as np

from moo_teach.arrays import Array
from moo_teach.dominance import crowding_distance, ranks
from moo_teach.nsga.operators import crossover, mutate, two_places

__all__ = ["best_first", "plain_nsga2"]


def best_first(F: Array, rng: np.random.Generator, crowding: bool = True) -> list[int]:
    """Order the rows by rank and, within a rank, from the loneliest to the most crowded.

    Parameters
    ----------
    F : array
        The minimised objectives, with one row for each point.
    rng : numpy.random.Generator
        It breaks ties.
    crowding : bool, default True
        Without it, all the rows of one rank tie.

    Returns
    -------
    list of int
        The numbers of the rows.

    Examples
    --------
    >>> F = np.array([[9, 9], [0, 8], [1, 7], [2, 6], [8, 0]])
    >>> best_first(F, np.random.default_rng(0))[2:]
    [3, 2, 0]
    """
    rank = ranks(F)
    room = np.zeros(len(F))
    if crowding:
        for layer in set(rank):
            room[rank == layer] = crowding_distance(F[rank == layer])
    shuffled = rng.permutation(len(F)).tolist()  # so that ties fall at random
    return sorted(shuffled, key=lambda row: (rank[row], -room[row]))


def plain_nsga2(
    f: Callable[[Array], Array],
    lower: Array,
    upper: Array,
    size: int,
    rng: np.random.Generator,
    crowding: bool = True,
    elitism: bool = True,
) -> Iterator[tuple[Array, Array]]:
    """Yield the points X and their images F of one generation after another, without end.

    Parameters
    ----------
    f : function
        Gives the minimised objectives of some points, with one row for each point.
    lower, upper : array
        The bounds.
    size : int
        The number of points in a generation, at least 2.
    rng : numpy.random.Generator
    crowding, elitism : bool, default True
        Switch either off to see what it is for.

    Examples
    --------
    >>> import moo_teach as mt
    >>> road = mt.Problem(["x^2", "(x - 2)^2"], {"x": (-4, 6)})
    >>> run = plain_nsga2(road.evaluate, road.lower, road.upper, 10, np.random.default_rng(0))
    >>> X, F = [next(run) for _ in range(30)][-1]
    >>> print(abs(X.min()).round(), X.max().round())
    0.0 2.0
    """
    X = rng.uniform(lower, upper, (size, len(lower)))
    F = f(X)
    while True:
        survivors = best_first(F, rng, crowding)[:size]  # survival
        X = X[survivors]
        F = F[survivors]
        yield X, F

        children = np.empty_like(X)
        for i in range(size):
            mother = X[min(two_places(size, rng))]  # selection: the earlier of two places wins
            father = X[min(two_places(size, rng))]
            child = crossover(mother, father, rng)
            children[i] = mutate(child, lower, upper, rng)

        if elitism:  # the parents compete with their children
            X = np.concatenate([X, children])
            F = np.concatenate([F, f(children)])
        else:
            X = children
            F = f(children)
