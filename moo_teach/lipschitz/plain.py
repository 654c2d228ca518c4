"""The search for a Lipschitz constant with nothing added, to be read. It is for smooth objectives.

`lipschitz_bounds` runs the fuller search in search.py, after it has ruled out jumps and poles.
"""

from collections.abc import Callable, Iterator

from moo_teach.calculus.arithmetic import Interval
from moo_teach.calculus.boxes import Boxes
from moo_teach.calculus.program import Program
from moo_teach.lipschitz.steepness import steepness
from moo_teach.problem import Problem

__all__ = ["brackets"]


def brackets(problem: Problem, objective: int = 0, rtol: float = 0.1) -> Iterator[tuple[float, float]]:
    """Yield ever tighter (lower, upper) round the smallest K of a smooth objective, in the max-norm."""
    enclose_slope = slope_encloser(problem, objective)  # bounds on Σ|∂f/∂xⱼ|, by interval arithmetic
    boxes = problem.model.box  # one box, which holds every x
    lower = 0.0  # the steepest slope seen at a point
    settled = 0.0  # the highest bound of any box that we have set aside
    while boxes.size > 0:
        centres = Boxes(boxes.centres, boxes.centres)
        lower = max(lower, enclose_slope(centres).lo.max())
        bounds = enclose_slope(boxes).hi
        yield lower, max(settled, bounds.max())
        too_high = bounds > lower * (1 + rtol)  # only these boxes may hide a much steeper point
        settled = max([settled, *bounds[~too_high]])
        boxes = halve(boxes.take(too_high), problem)


def slope_encloser(problem: Problem, objective: int) -> Callable[[Boxes], Interval]:
    """A function that encloses the objective's steepness over each of some boxes."""
    program = Program([steepness(problem.model, objective, "inf")], problem.variables)
    return lambda boxes: program.enclose(boxes.low, boxes.high).T.at(0)


def halve(boxes: Boxes, problem: Problem) -> Boxes:
    """Cut each box in two, across the side that is longest as a share of the bounds."""
    return boxes.halves(boxes.shares(problem.model.widths))
