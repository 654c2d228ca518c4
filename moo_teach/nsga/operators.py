"""How NSGA-II makes a child: binary tournaments, simulated binary crossover and polynomial mutation."""

import numpy as np

from moo_teach.arrays import Array

# The larger these are, the nearer a child stays to its parents. Both are the values that pymoo uses.
CROSSOVER_INDEX = 15
MUTATION_INDEX = 20


def two_places(size: int, rng: np.random.Generator) -> list[int]:
    """Two different places in the population, for a tournament."""
    return list(rng.permutation(size)[:2].tolist())


def crossover(mother: Array, father: Array, rng: np.random.Generator) -> Array:
    """Each gene lands near the mother's or the father's, by the toss of a coin."""
    u = rng.random(len(mother))
    stretch = np.where(u < 0.5, 2 * u, 1 / (2 - 2 * u)) ** (1 / (CROSSOVER_INDEX + 1))  # usually near 1
    side = np.where(rng.random(len(mother)) < 0.5, 1, -1)
    middle = (mother + father) / 2
    return np.asarray(middle + side * stretch * (mother - middle))


def mutate(child: Array, lower: Array, upper: Array, rng: np.random.Generator) -> Array:
    """Each of the n genes takes a step with the chance 1/n. Then the child is put back into the box."""
    n = len(child)
    u = rng.uniform(-1, 1, n)
    step = np.sign(u) * (1 - abs(u) ** (1 / (MUTATION_INDEX + 1)))  # as a share of the side, usually small
    mutates = rng.random(n) < 1 / n
    mutant = np.where(mutates, child + step * (upper - lower), child)
    return np.clip(mutant, lower, upper)
