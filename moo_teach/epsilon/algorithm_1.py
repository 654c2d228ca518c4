"""Algorithm 1 of Rahmo and Studniarski, step by step. `solve` runs the faster form in search.py."""

from collections.abc import Callable, Iterator

import numpy as np

from moo_teach.arrays import Array
from moo_teach.dominance import nondominated

__all__ = ["algorithm_1"]


def algorithm_1(f: Callable[[Array], Array], draw: Callable[[], Array], t_min: int) -> Iterator[Array]:
    """Yield the archives E₀, E₁, … The last is the answer.

    Parameters
    ----------
    f : function
        Gives the minimised objectives of some points, with one row for each point.
    draw : function
        Returns r grid points picked at random, one in each row.
    t_min : int
        The number of iterations.

    Examples
    --------
    >>> *_, archive = algorithm_1(f=abs, draw=lambda: np.array([[2], [-1], [1]]), t_min=3)
    >>> archive.tolist()
    [[-1], [1]]
    """

    def minimal(points: Array) -> Array:  # Min_f: the points whose image no other image dominates
        return np.unique(points[nondominated(f(points))], axis=0)

    D = draw()  # steps 1 and 2: the first population
    E = minimal(D)  # step 3, formula (19)
    yield E
    for _ in range(t_min):  # steps 6 and 7: stop after t_min iterations
        D = draw()  # step 4: mutation replaces the whole population
        E = minimal(np.concatenate([E, D]))  # step 5, formula (20)
        yield E
