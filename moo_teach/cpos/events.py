"""The record of a run: what happened, and why."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from moo_teach import display
from moo_teach.arrays import Array
from moo_teach.cpos.solution import Solution
from moo_teach.problem import AnyProblem
from moo_teach.stored import stored

if TYPE_CHECKING:
    from matplotlib.figure import Figure

REASONS = {
    "stable": "the population had stopped changing",
    "max_generations": "it reached max_generations",
    "extinct": "every solution had vanished",
    "interrupted": "it was interrupted",
    "nothing_feasible": "no sample was feasible. Loosen a constraint, narrow the bounds or raise samples",
}
MOST_LISTED = 8  # solutions in a run's summary, so that it stays a few lines long


@stored
@dataclass(frozen=True, eq=False, slots=True)
class Event:
    """One use of an operator in a CPOS run, with its evidence. Printing it gives a sentence.

    Attributes
    ----------
    generation : int
        When it happened. The first intervals are made in generation 0.
    operator : {"start", "recombine", "mutate", "split", "merge", "vanish", "rescue"}
        What was tried.
    parents : tuple of Solution
        The solution that it was tried on, if any. A second one is the mate, or the host of a merge.
    offspring : tuple of Solution
        The new solutions.
    why : str
        The reason for the outcome, in words.
    samples, dominated : ndarray
        The samples of the solution that was judged, and whether each is dominated. That solution is the
        parent for split, merge and vanish, and otherwise the offspring.
    degree : float
        The degree that those verdicts give.
    cut : float or None
        The cut point of a split.
    applied : bool
        If true, the first parent left the population and the offspring entered it. A mate or a host stays.
        It is false for an offspring that was rejected, and for a cut point that was not dominated.
    other_samples, other_dominated : ndarray or None
        The samples and verdicts of a merge's host, or of the parent that an offspring was compared with.

    Examples
    --------
    >>> import moo_teach as mt
    >>> run = mt.cpos(mt.problems.cpos_example(1), seed=0, max_generations=3, progress=False)
    >>> event = next(e for e in run.history.events if e.operator == "vanish")
    >>> event.degree, event.why
    (-1.0, 'every sample is dominated')
    """

    generation: int
    operator: str
    parents: tuple[Solution, ...]
    offspring: tuple[Solution, ...]
    why: str
    samples: Array = field(repr=False)
    dominated: Array = field(repr=False)
    degree: float
    cut: float | None = None
    applied: bool = True
    other_samples: Array | None = field(default=None, repr=False)
    other_dominated: Array | None = field(default=None, repr=False)

    def __str__(self) -> str:
        parents = " and ".join(map(str, self.parents))
        offspring = " and ".join(map(str, self.offspring))
        what = {
            "start": f"{offspring} is created",
            "recombine": f"{parents} recombine into {offspring}",
            "mutate": f"{parents} mutates into {offspring}",
            "split": f"{parents} splits into {offspring}" if self.applied else f"{parents} stays whole",
            "merge": " merges into ".join(map(str, self.parents)),
            "vanish": f"{parents} vanishes",
            "rescue": f"{offspring} is rescued",
        }[self.operator]
        return f"Generation {self.generation}: {what}: {self.why}."


def apply(event: Event, population: list[Solution]) -> None:
    """The only way in which a population ever changes."""
    if event.applied:
        if event.parents:
            population.remove(event.parents[0])
        population.extend(event.offspring)


def replay(events: Iterable[Event], population: Sequence[Solution] = ()) -> tuple[Solution, ...]:
    """Rebuild the population of a CPOS run from its events.

    Parameters
    ----------
    events : iterable of Event
        Consecutive events of one run, such as the first hundred of `run.history.events`.
    population : sequence of Solution, optional
        The population before the first of them. Leave it out if they begin at the start of the run.

    Returns
    -------
    tuple of Solution
        The population after the last of them, from left to right.

    Examples
    --------
    >>> import moo_teach as mt
    >>> from moo_teach.cpos import replay
    >>> run = mt.cpos(mt.problems.cpos_example(1), seed=0, max_generations=3, progress=False)
    >>> replay(run.history.events) == run.history.populations[-1]
    True
    """
    result = list(population)
    for event in events:
        apply(event, result)
    return tuple(sorted(result))


@stored
@dataclass(frozen=True, repr=False, eq=False)
class History:
    """Everything that happened in a CPOS run.

    Attributes
    ----------
    events : tuple of Event
        Every use of an operator, in order, including those that changed nothing.
    populations : tuple of tuple of Solution
        The population after each generation, from left to right. Entry 0 is the first population.
    evaluations : tuple of int
        The number of evaluations so far, after each generation.

    Examples
    --------
    >>> import moo_teach as mt
    >>> run = mt.cpos(mt.problems.cpos_example(1), seed=0, max_generations=3, progress=False)
    >>> len(run.history.populations), len(run.history.populations[0])
    (4, 30)
    """

    events: tuple[Event, ...]
    populations: tuple[tuple[Solution, ...], ...]
    evaluations: tuple[int, ...] = ()

    def __repr__(self) -> str:
        events = display.count(len(self.events), "event")
        generations = display.count(len(self.populations) - 1, "generation")
        return f"{events} in {generations}"


@stored
@dataclass(frozen=True, repr=False, eq=False)
class Run(display.Report):
    """What `cpos` returns: an estimate of the Pareto set, with no guarantee.

    Attributes
    ----------
    intervals : list of Solution
        The answer. Ideally there is one interval or point for each unbroken piece of the Pareto set.
    stopped : {"stable", "max_generations", "extinct", "interrupted", "nothing_feasible"}
        Why it ended. "stable" is the natural stop: the population had stopped changing, which does not
        prove it right. "extinct" means that every solution vanished. "nothing_feasible" means that no
        sample met the constraints, though some other point may.
    generations : int
        The number of generations that were completed.
    evaluations : int
        The number of points at which the objectives were computed. An interruption can leave it inexact.
    history : History
        Every event, and the population and the cost after each generation.
    problem : Problem or BlackBox
        The problem that was given.

    Examples
    --------
    >>> import moo_teach as mt
    >>> run = mt.cpos(mt.problems.cpos_example(2), sigma=0.1, seed=0, progress=False)
    >>> len(run.intervals), run.stopped
    (4, 'stable')
    """

    problem: AnyProblem
    history: History
    stopped: str
    evaluations: int

    @property
    def intervals(self) -> list[Solution]:
        """The last population, from left to right."""
        return list(self.history.populations[-1])

    @property
    def generations(self) -> int:
        """The number of generations that were completed."""
        return len(self.history.populations) - 1

    def plot(self) -> "Figure":
        """Draw the intervals under the objectives' curves, and their images in objective space.

        Returns
        -------
        matplotlib.figure.Figure
            It shows itself as the last line of a notebook cell.

        Examples
        --------
        >>> import moo_teach as mt
        >>> figure = mt.cpos(mt.problems.cpos_example(1), seed=0, progress=False).plot()
        >>> len(figure.axes)
        2
        """
        from moo_teach.plots import plot_intervals  # only now: solving must not load matplotlib

        return plot_intervals(self.problem, self.intervals)

    def __repr__(self) -> str:
        listed = ", ".join(map(str, self.intervals[:MOST_LISTED]))
        if len(self.intervals) > MOST_LISTED:
            listed += ", …"
        return (
            f"{display.count(len(self.intervals), 'solution')}: {listed or 'none'}\n"
            f"Stopped after {display.count(self.generations, 'generation')} and "
            f"{display.count(self.evaluations, 'evaluation')}, because {REASONS[self.stopped]}.\n"
            "CPOS is a heuristic: this is an estimate of the Pareto set, with no guarantee."
        )
