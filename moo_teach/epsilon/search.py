"""The fast form of Algorithm 1, which also runs its two relatives in draws.py.

algorithm_1.py is the plain form. Min(Min(A) ∪ B) = Min(A ∪ B), so (20) may take many generations at once.
We do that, and keep the few points that might have entered the archive, from which any E_t can be rebuilt.
"""

from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from moo_teach import arguments, display
from moo_teach.arrays import Array
from moo_teach.epsilon.archive import Entries, Evaluated, contenders, join, no_entries
from moo_teach.epsilon.chords import ChordCheck
from moo_teach.epsilon.claim import claim
from moo_teach.epsilon.draws import Block, Setting
from moo_teach.epsilon.plan import Plan
from moo_teach.epsilon.values import FormulaValues, FunctionValues, GridValues
from moo_teach.errors import MooTeachError
from moo_teach.problem import AnyProblem, Problem
from moo_teach.progress import progress_bar
from moo_teach.result import Result
from moo_teach.stored import stored

BLOCK = 2**16  # draws in one step: enough that the time goes to NumPy, and not to Python
LARGEST_REMEMBERED = 2**28  # up to this size, one byte for each grid point saves evaluating it twice


@stored
@dataclass(frozen=True)
class Sampler:
    """Each block has a generator of its own, so a population can be drawn again instead of stored."""

    problem: AnyProblem
    plan: Plan
    crossover_rate: float
    key: int

    @cached_property
    def values(self) -> GridValues:
        if isinstance(self.problem, Problem):
            return FormulaValues(self.problem.model, self.plan.grid)
        return FunctionValues(self.problem.model, self.plan.grid, self.plan.lipschitz)

    def __call__(self, block: Block) -> Array:
        """The grid numbers of a block's populations, one population after the other."""
        plan = self.plan
        setting = Setting(self.values, plan.grid, plan.population, self.crossover_rate, plan.mutation_rate)
        return plan.kind.draw(setting, block, np.random.default_rng([self.key, block.start]))


@stored
@dataclass(frozen=True, repr=False, eq=False)
class SearchHistory:
    """The `history` of a grid method: the populations D_t and archives E_t, for t below `len(history)`.

    Attributes
    ----------
    last_change : int
        The last t at which the archive changed.

    Examples
    --------
    >>> import moo_teach as mt
    >>> result = mt.solve(mt.problems.cpos_example(1), 5, population=4, seed=0)
    >>> result.history.population(0).shape
    (4, 1)
    >>> result.history.archive(result.history.last_change).tolist() == result.X.tolist()
    True
    """

    last_change: int
    _draw: Sampler
    _blocks: tuple[Block, ...]
    _entries: Entries

    def __len__(self) -> int:
        return self._blocks[-1].stop if self._blocks else 0

    def _time(self, t: int) -> int:
        if arguments.whole(t, "t", least=0) >= len(self):
            raise MooTeachError(f"The run has no iteration {t}. Choose t from 0 to {len(self) - 1}.")
        return int(t)

    def population(self, t: int) -> Array:
        """The members of the population at iteration t, one in each row, with any repeats.

        They are drawn again from the run's seed, so this needs a NumPy whose generator is unchanged.
        """
        t = self._time(t)
        plan = self._draw.plan
        block = self._blocks[bisect_right(self._blocks, t, key=lambda block: block.stop)]
        start = plan.population * (t - block.start)
        return plan.grid.points(self._draw(block)[start : start + plan.population])

    def archive(self, t: int) -> Array:
        """The points of E_t: the best of all that were drawn up to iteration t."""
        best = self._entries.take(self._entries.time <= self._time(t)).best()
        return self._draw.plan.grid.points(np.unique(best.number))

    def __repr__(self) -> str:
        return f"{display.count(len(self), 'population')}; the archive last changed at t = {self.last_change}"


def _evaluated(values: GridValues, numbers: Array, times: Array) -> Evaluated:
    X = values.grid.points(numbers)
    return Evaluated(numbers, times, X, values.at(numbers, X))


def _unfinished(values: FunctionValues, t: int) -> Entries:
    """After an interruption: the points that a function has been called at, but no block has passed on."""
    numbers = np.array(list(values.known), dtype=np.int64)
    drawn = _evaluated(values, numbers, times=np.full(len(numbers), t))
    error = values.error()
    return contenders(values, no_entries(len(error)), drawn, error)


def _each_once(entries: Entries) -> Entries:
    _, first_draws = np.unique(entries.number, return_index=True)
    return entries.take(first_draws)


def _blocks(draw: Sampler, iterations: int, chords: ChordCheck) -> Iterator[tuple[Block, Entries]]:
    """Draw D₀ … D_t in blocks. Yields each block with those of its points that may belong in the archive."""
    values = draw.values
    grid = draw.plan.grid
    r = draw.plan.population
    error = values.error()
    unseen = np.ones(grid.size, dtype=bool) if grid.size <= LARGEST_REMEMBERED else None
    archive = no_entries(len(error))
    parents = None
    t = 0
    while t <= iterations:
        # Blocks start short and double, since a poor archive lets too many points through.
        longest = max(BLOCK, len(archive.number)) // r
        length = max(1, min(t, longest))
        block = Block(t, min(t + length, iterations + 1), parents)
        numbers = draw(block)
        places = np.arange(len(numbers)) if unseen is None else np.flatnonzero(unseen[numbers])
        drawn = _evaluated(values, numbers[places], times=t + places.astype(np.int64) // r)
        chords.remember(drawn)
        entries = contenders(values, archive, drawn, error)
        yield block, entries

        if unseen is not None:
            unseen[drawn.number] = False
        if len(entries.number):
            archive = join(archive, entries).best()
        if draw.plan.kind.breeds:
            parents = numbers[-r:].copy()
        elif isinstance(values, FunctionValues) and (unseen is not None or draw.plan.kind.certain):
            values.forget(drawn.number)  # they will not be asked for again
        t = block.stop


def search(draw: Sampler, iterations: int, progress: bool) -> Result:
    """Run a grid method. If it is interrupted, the result is the best that it had found."""
    problem = draw.problem
    plan = draw.plan
    chords = ChordCheck(draw.values)
    done = []
    with suppress(KeyboardInterrupt), progress_bar(iterations + 1, "generations", progress) as reached:
        for block, entries in _blocks(draw, iterations, chords):
            done.append((block, entries))
            reached(block.stop)

    blocks = tuple(block for block, _ in done)
    t = blocks[-1].stop - 1 if blocks else -1
    drawn = join(no_entries(len(problem.labels)), *(entries for _, entries in done))
    best = _each_once(drawn.best())
    history = SearchHistory(int(best.time.max(initial=0)), draw, blocks, drawn)
    evaluations = plan.evaluations_in(t)
    interrupted = t < iterations
    if interrupted and isinstance(draw.values, FunctionValues):
        best = _each_once(join(drawn, _unfinished(draw.values, t + 1)).best())
        evaluations = max(evaluations, draw.values.count)
    confidence, guarantee = claim(
        problem, plan, t, interrupted=interrupted, drawn=drawn, returned=best, chords=chords
    )
    return Result(
        problem=problem,
        method=plan.method,
        X=plan.grid.points(best.number),
        F=best.F * problem.model.signs + 0.0,
        epsilon=plan.epsilon,
        iterations=max(t, 0),
        evaluations=evaluations,
        confidence=confidence,
        guarantee=guarantee,
        stopped="interrupted" if interrupted else "finished",
        history=history,
        plan=plan,
    )
