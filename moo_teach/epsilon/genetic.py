"""Rahmo and Studniarski's model of a genetic algorithm, with one choice of selection, crossover and mutation.

An individual is a grid point, and its genes are its positions along the axes. `breed` runs the operators on
a real population. The other functions give their exact effect on a *population vector*, which holds each
individual's share of the population. They take at most 1,024 individuals.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from moo_teach import arguments
from moo_teach.arrays import Array
from moo_teach.dominance import dominates
from moo_teach.errors import MooTeachError
from moo_teach.exact import as_typed

__all__ = [
    "crossover", "heuristic", "mutation", "mutation_floor", "mutation_matrix", "population_vector",
    "selection", "transition_probability",
]  # fmt: skip

Shape = Sequence[int]  # how many values each gene can take
MOST_GENES = 63  # NumPy numbers the cells of at most so many dimensions
LARGEST_MODEL = 1024  # the exact model holds a table of all pairs of individuals
LONGEST_VECTOR = 10**8  # which takes 800 MB
SUM_ROUNDING = 1e-9  # shares may miss a sum of 1 by this much,
COUNT_ROUNDING = 1e-6  # and r times a share may miss a whole number by this much


def breed(
    population: Array,
    F: Array,
    shape: Shape,
    crossover_rate: float,
    mutation_rate: float,
    rng: np.random.Generator,
) -> Array:
    """The next population: each child comes from two tournaments, uniform crossover and mutation."""
    r = len(population)
    n = len(shape)
    first, second = rng.integers(r, size=(2, 2 * r))
    winners = np.where(dominates(F[second], F[first]), second, first)
    genes = np.transpose(np.unravel_index(population[winners].astype(np.intp), shape))
    mothers = genes[:r]
    fathers = genes[r:]
    crosses = rng.random((r, 1)) < crossover_rate
    from_father = crosses & (rng.random((r, n)) < 0.5)
    children = np.where(from_father, fathers, mothers)
    mutates = rng.random((r, n)) < mutation_rate
    mutants = np.where(mutates, rng.integers(shape, size=(r, n)), children)
    return np.ravel_multi_index(tuple(mutants.T.astype(np.intp)), shape).astype(np.int64)


def mutation_floor(shape: Shape, rate: float) -> Fraction:
    """Compute β of (13): the least chance that mutation turns any individual into any other.

    The least likely mutation changes every gene: each must be redrawn, and to the right value.

    Parameters
    ----------
    shape : list of int
        How many values each gene can take. The grid may be of any size.
    rate : float
        The chance that a gene is redrawn.

    Returns
    -------
    Fraction

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.genetic.mutation_floor((5, 5), rate=0.5)
    Fraction(1, 100)
    """
    chance = as_typed(arguments.probability(rate, "mutation_rate", one=True))
    return math.prod((chance / k for k in _sizes(shape)), start=Fraction(1))


def _sizes(shape: Shape) -> list[int]:
    """How many values each gene can take. A gene with one value changes nothing, and is left out."""
    entries = shape if np.iterable(shape) else [shape]
    sizes = [arguments.whole(k, "Each entry of shape") for k in entries]
    return [k for k in sizes if k > 1]


def _require_small(size: int) -> None:
    if size > LARGEST_MODEL:
        raise MooTeachError(
            f"The exact model takes at most {LARGEST_MODEL} individuals, not {size}. Use fewer."
        )


def _vector(given: ArrayLike, size: int | None = None) -> Array:
    p = arguments.table(given, "A population vector")
    right_shape = p.ndim == 1 and size in (None, len(p))
    if not right_shape or (p < 0).any() or abs(p.sum() - 1) > SUM_ROUNDING:
        raise MooTeachError(
            "A population vector needs one share for each individual, none negative, summing to 1."
        )
    return p


def population_vector(population: ArrayLike, size: int) -> Array:
    """Turn a population into its vector (4): each individual's share of it.

    Parameters
    ----------
    population : list of int
        The members' numbers, with repeats.
    size : int
        How many different individuals there are.

    Returns
    -------
    array

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.genetic.population_vector([0, 0, 2, 0], size=3).tolist()
    [0.75, 0.0, 0.25]
    """
    members = arguments.table(population, "population").ravel()
    size = arguments.whole(size, "size")
    if size > LONGEST_VECTOR:
        raise MooTeachError(
            f"A population vector has at most {LONGEST_VECTOR:,} entries, not {size:,}. Use fewer."
        )
    if not members.size or (members % 1).any() or members.min() < 0 or members.max() >= size:
        raise MooTeachError(f"A population must list one or more whole numbers from 0 to {size - 1}.")
    return np.bincount(members.astype(np.intp), minlength=size) / members.size


def selection(p: ArrayLike, F: ArrayLike) -> Array:
    """Give each individual's chance of winning a tournament between two members of a population.

    The second member wins if it dominates the first. Otherwise the first wins.

    Parameters
    ----------
    p : list of float
        The population vector.
    F : table
        Each individual's minimised objective values, one individual in each row.

    Returns
    -------
    array

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.genetic.selection([0.5, 0.5], F=[[1, 1], [2, 2]]).tolist()
    [0.75, 0.25]
    """
    values = arguments.table(F, "F")
    if not values.size or values.ndim not in (1, 2):
        raise MooTeachError(
            f"F has shape {values.shape}. Give one row for each individual and one column for each objective."
        )
    _require_small(len(values))
    values = values.reshape(len(values), -1)
    shares = _vector(p, len(values))
    beats = np.asarray(dominates(values[:, None], values[None, :]), dtype=float)
    meets_a_worse = beats @ shares  # then it wins as the second member
    meets_a_better = shares @ beats  # unless it does, it wins as the first
    return np.asarray(shares * np.maximum(1 + meets_a_worse - meets_a_better, 0))


def crossover(p: ArrayLike, shape: Shape, rate: float) -> Array:
    """Give the distribution of the child of two parents that are drawn from a population.

    Parameters
    ----------
    p : list of float
        The population vector.
    shape : list of int
        How many values each gene can take.
    rate : float
        The chance that each gene comes from either parent at random. Otherwise the child is a copy of one.

    Returns
    -------
    array

    Examples
    --------
    The parents are 00 and 11, and can have the children 01 and 10.

    >>> import moo_teach as mt
    >>> mt.genetic.crossover([0.5, 0, 0, 0.5], shape=(2, 2), rate=1).tolist()
    [0.375, 0.125, 0.125, 0.375]
    """
    sizes = _sizes(shape)
    rate = arguments.probability(rate, "crossover_rate", zero=True, one=True)
    _require_small(math.prod(sizes))
    parent = _vector(p, math.prod(sizes)).reshape(sizes)
    mixed = np.zeros(sizes)
    for sources in np.ndindex(*[2] * len(sizes)):  # every way to share the genes out
        from_mother = tuple(gene for gene, source in enumerate(sources) if source == 0)
        from_father = tuple(gene for gene, source in enumerate(sources) if source == 1)
        # What a parent passes on is its distribution, summed over the genes that the other one gives.
        mixed += parent.sum(from_father, keepdims=True) * parent.sum(from_mother, keepdims=True)
    return np.ravel((1 - rate) * parent + rate * mixed / 2 ** len(sizes))


def mutation_matrix(shape: Shape, rate: float) -> Array:
    """Give the matrix U, whose entry (i, j) is the chance that individual i mutates into j.

    Parameters
    ----------
    shape : list of int
        How many values each gene can take.
    rate : float
        The chance that a gene is redrawn. It may then get its old value again.

    Returns
    -------
    array

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.genetic.mutation_matrix(shape=[2], rate=0.5).tolist()
    [[0.75, 0.25], [0.25, 0.75]]
    """
    _require_small(math.prod(_sizes(shape)))
    rate = arguments.probability(rate, "mutation_rate", zero=True, one=True)
    U: Array = np.ones((1, 1))
    for k in _sizes(shape):
        one_gene = (1 - rate) * np.eye(k) + rate / k
        U = np.kron(U, one_gene)  # genes mutate independently, so their chances multiply
    return U


def mutation(p: ArrayLike, shape: Shape, rate: float) -> Array:
    """Give the distribution of a member of a population after it has mutated: Σᵢ pᵢ uᵢⱼ.

    Parameters
    ----------
    p : list of float
        The population vector.
    shape, rate
        As for `mutation_matrix`.

    Returns
    -------
    array

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.genetic.mutation([1, 0], shape=[2], rate=0.5).tolist()
    [0.75, 0.25]
    """
    U = mutation_matrix(shape, rate)
    return np.asarray(_vector(p, len(U)) @ U)


def heuristic(p: ArrayLike, F: ArrayLike, shape: Shape, crossover_rate: float, mutation_rate: float) -> Array:
    """Give G(p) of (8): the distribution from which each member of the next population is drawn.

    Parameters
    ----------
    p, F
        As for `selection`.
    shape, crossover_rate, mutation_rate
        As for `crossover` and `mutation`, which follow it.

    Returns
    -------
    array
        No entry is below `mutation_floor(shape, mutation_rate)`.

    Examples
    --------
    >>> import moo_teach as mt
    >>> mt.genetic.heuristic([0, 1], [[1], [2]], [2], crossover_rate=0.9, mutation_rate=0.5).tolist()
    [0.25, 0.75]
    """
    parents = selection(p, F)
    children = crossover(parents, shape, crossover_rate)
    return mutation(children, shape, mutation_rate)


def transition_probability(G: ArrayLike, q: ArrayLike, population: int) -> float:
    """Give the chance (9) that the next population is exactly q.

    Parameters
    ----------
    G : list of float
        The distribution of each member, from `heuristic`.
    q : list of float
        A population vector.
    population : int
        r, the number of members.

    Returns
    -------
    float

    Examples
    --------
    >>> import moo_teach as mt
    >>> round(mt.genetic.transition_probability([0.25, 0.75], q=[0.5, 0.5], population=2), 6)
    0.375
    """
    chances = _vector(G)
    r = arguments.whole(population, "population")
    counts = r * _vector(q, len(chances))
    if not np.allclose(counts, counts.round(), rtol=0, atol=COUNT_ROUNDING):
        raise MooTeachError(f"q is not a population of size {r}: each share must be a multiple of 1/{r}.")
    # The multinomial law, r! · Π gᵏ / k!, in logarithms so that it cannot overflow.
    logarithm = math.lgamma(r + 1)
    for g, k in zip(chances, counts.round()):
        if k == 0:
            continue
        if g == 0:
            return 0.0
        logarithm += k * math.log(g) - math.lgamma(k + 1)
    return math.exp(logarithm)
