"""A solution is a closed interval, or a point."""

from collections.abc import Sequence
from typing import NamedTuple

from moo_teach import arguments
from moo_teach.arrays import Array
from moo_teach.errors import MooTeachError
from moo_teach.stored import stored

Ends = Sequence[float] | Array  # a Solution, or any other pair (low, high)


@stored
class Solution(NamedTuple):
    """One member of a CPOS population: a closed interval of the variable, or a single point.

    The CPOS paper calls it a solution however bad it is. It is a tuple, so it equals the plain pair of its
    ends and can be the key of a dictionary.

    Attributes
    ----------
    low, high : float
        The two ends. They are equal for a point.

    Examples
    --------
    >>> from moo_teach.cpos import Solution
    >>> Solution(0, 2), Solution(1, 1)
    ([0, 2], {1})
    >>> Solution(0, 2).length, Solution(1, 1).is_point
    (2, True)
    """

    low: float
    high: float

    @property
    def length(self) -> float:
        """The distance between the ends."""
        return self.high - self.low

    @property
    def is_point(self) -> bool:
        """Whether the two ends are the same."""
        return self.low == self.high

    def contains(self, other: "Solution", slack: float = 0.0) -> bool:
        """Say whether another solution lies wholly inside this one.

        Parameters
        ----------
        other : Solution
            It may share an end with this one.
        slack : float, default 0
            How far it may stick out at each end.

        Returns
        -------
        bool

        Examples
        --------
        >>> from moo_teach.cpos import Solution
        >>> Solution(0, 2).contains(Solution(1, 2)), Solution(0, 2).contains(Solution(1, 3))
        (True, False)
        """
        return self.low - slack <= other.low and other.high <= self.high + slack

    def meets(self, other: "Solution") -> bool:
        """Say whether two solutions have a point in common.

        Parameters
        ----------
        other : Solution
            One shared end is enough, because the intervals are closed.

        Returns
        -------
        bool

        Examples
        --------
        >>> from moo_teach.cpos import Solution
        >>> Solution(0, 2).meets(Solution(2, 4)), Solution(0, 2).meets(Solution(3, 4))
        (True, False)
        """
        return self.low <= other.high and other.low <= self.high

    def __repr__(self) -> str:
        if self.is_point:
            return f"{{{self.low:.6g}}}"
        return f"[{self.low:.6g}, {self.high:.6g}]"


def as_solution(pair: Ends) -> Solution:
    """A Solution from any (low, high), so that an operator can be tried on plain pairs."""
    if not isinstance(pair, Solution):
        ends = arguments.table(pair, "A solution")
        if ends.shape != (2,):
            raise MooTeachError(
                f"{arguments.shown(pair)} is not a solution. Give (low, high), or (x, x) for a point."
            )
        pair = Solution(*ends.tolist())
    if pair.low > pair.high:
        raise MooTeachError(f"The ends of {pair} are reversed. Write the lower one first.")
    return pair
