"""The grid methods. They differ only in how they draw the next population."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from moo_teach.arrays import Array
from moo_teach.comparing import LARGEST_VALUE
from moo_teach.epsilon.genetic import breed
from moo_teach.epsilon.grid import Grid
from moo_teach.epsilon.values import GridValues
from moo_teach.stored import stored

GOLDEN_SECTION = 0.618  # steps of this share of a circle spread out most evenly
LONGEST_STRIDE = 2**32  # so that a stride times a block's length fits in 64 bits


@stored
class Block(NamedTuple):
    """The generations from `start` up to `stop`, and the population before them if it matters."""

    start: int
    stop: int
    before: Array | None


class Setting(NamedTuple):
    """All that a method may need to draw."""

    values: GridValues
    grid: Grid
    population: int
    crossover_rate: float
    mutation_rate: float


def _at_random(setting: Setting, block: Block, rng: np.random.Generator) -> Array:
    """Algorithm 1: every member of every population is any grid point, with equal chances."""
    return rng.integers(setting.grid.size, size=setting.population * (block.stop - block.start))


def _each_once(setting: Setting, block: Block, rng: np.random.Generator) -> Array:
    """Draw k is k·stride, modulo the size. With no factor in common, that visits each point once."""
    size = setting.grid.size
    stride = min(int(GOLDEN_SECTION * size) + 1, LONGEST_STRIDE)
    while math.gcd(stride, size) > 1:
        stride += 1
    first = setting.population * block.start
    stop = min(setting.population * block.stop, size)
    steps = np.arange(stop - first, dtype=np.int64)  # NumPy's default integer may have only 32 bits
    return (first * stride % size + stride * steps) % size


def _by_breeding(setting: Setting, block: Block, rng: np.random.Generator) -> Array:
    """The first population is random, and each later one is bred from the one before."""
    populations = []
    parents = block.before
    for _ in range(block.start, block.stop):
        if parents is None:
            parents = rng.integers(setting.grid.size, size=setting.population)
        else:
            parents = _children(setting, parents, rng)
        populations.append(parents)
    return np.concatenate(populations)


def _children(setting: Setting, parents: Array, rng: np.random.Generator) -> Array:
    X = setting.grid.points(parents)
    F = setting.values.at(parents, X)
    feasible = (setting.values.model.excess(X) <= 0).all(axis=1) & ~np.isnan(F).any(axis=1)
    F[~feasible] = LARGEST_VALUE  # it loses every tournament against a feasible point
    return breed(parents, F, setting.grid.shape, setting.crossover_rate, setting.mutation_rate, rng)


class GridMethod(NamedTuple):
    """`draw` gives the grid numbers of a block's populations, one population after the other."""

    draw: Callable[[Setting, Block, np.random.Generator], Array]
    certain: bool = False  # it visits every point once, so chance plays no part in its claim
    breeds: bool = False  # a population depends on the one before, and β on the mutation rate


GRID_METHODS = {
    "random": GridMethod(_at_random),
    "exhaustive": GridMethod(_each_once, certain=True),
    "genetic": GridMethod(_by_breeding, breeds=True),
}
