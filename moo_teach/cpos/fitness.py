"""How good is an interval? Section 1 of the paper: sample it, and count."""

import math
from collections.abc import Sequence

import numpy as np

from moo_teach import arguments
from moo_teach.arrays import Array
from moo_teach.cpos.solution import Ends, as_solution
from moo_teach.errors import MooTeachError

FEWEST_SAMPLES = 5  # inside an interval, so that a short one is not judged by its two ends alone


def sample(solution: Ends, density: float, rng: np.random.Generator, ends: bool = True) -> Array:
    """Draw the points by which a solution is judged.

    Parameters
    ----------
    solution : Solution or (low, high)
        The interval to sample. A point is its own single sample.
    density : float
        The number of random samples for each unit of length. The count is rounded up.
    rng : numpy.random.Generator
        The source of the random numbers.
    ends : bool, default True
        Also sample both ends, and draw at least five points inside. This is the repair `end_samples`.
        The CPOS paper draws only random points inside.

    Returns
    -------
    ndarray
        The two ends, if they were asked for, and then the uniform random points.

    Examples
    --------
    >>> import numpy as np
    >>> from moo_teach.cpos import sample
    >>> x = sample((0, 2), density=4, rng=np.random.default_rng(0))
    >>> len(x), x[:2].tolist()
    (10, [0.0, 2.0])
    """
    low, high = as_solution(solution)
    if low == high:
        return np.array([low])
    count = math.ceil(arguments.positive(density, "density") * (high - low))
    count = max(count, FEWEST_SAMPLES if ends else 1)
    inside = rng.uniform(low, high, count)
    inside = np.minimum(inside, high)  # rounding must not take a sample past the end
    return np.concatenate([[low, high], inside]) if ends else inside


def degree(solution: Ends, dominated: Sequence[bool] | Array) -> float:
    """Score a solution by the verdicts on its samples: its non-domination degree.

    The degree is an estimate. It can be 1 for a flawed interval, if the samples miss the flaw or if no
    other sample exposes it.

    Parameters
    ----------
    solution : Solution or (low, high)
        The solution that was sampled.
    dominated : sequence of bool
        For each of its samples, whether that sample is dominated.

    Returns
    -------
    float
        For an interval, (good samples − dominated samples) / all samples, from −1 to 1.
        For a point, 1 if it is good and 0 if it is dominated.

    Examples
    --------
    >>> from moo_teach.cpos import degree
    >>> degree((0.5, 2.5), [False, False, False, True])
    0.5
    >>> degree((3, 3), [True])
    0.0
    """
    if len(dominated) == 0:
        raise MooTeachError("A degree needs at least one sample. Draw some with sample().")
    bad = int(np.count_nonzero(dominated))
    good = len(dominated) - bad
    if as_solution(solution).is_point:
        return 0.0 if bad else 1.0
    return (good - bad) / (good + bad)


def is_t_nondominated(degree: float, t: float) -> bool:
    """Say whether a degree reaches the threshold t, which the CPOS paper calls being t-nondominated.

    Parameters
    ----------
    degree : float
        A solution's non-domination degree.
    t : float
        The threshold, from 0 to 1. With t = 1, no sample may be dominated.

    Returns
    -------
    bool

    Examples
    --------
    >>> from moo_teach.cpos import is_t_nondominated
    >>> is_t_nondominated(0.5, t=0.5), is_t_nondominated(0.5, t=1)
    (True, False)
    """
    return degree >= arguments.probability(t, "t", zero=True, one=True)
