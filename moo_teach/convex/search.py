"""The full loop for convex problems: give each open corner a point below it, or a cut that closes it.

Two things are proved, and nothing else is relied on. A cut is proved by `Relaxation.least_value`. A point is
proved feasible, and its values are enclosed, by interval arithmetic on the problem's own formulas.
"""

from collections.abc import Callable

import numpy as np

from moo_teach.arrays import Array
from moo_teach.calculus.boxes import Boxes
from moo_teach.certify.incumbents import Incumbents
from moo_teach.convex.affine import Rows, stacked
from moo_teach.convex.corners import Cuts, open_corners, with_point
from moo_teach.convex.proposals import MOST_PER_STEP, MOST_STEPS, REACHES, Proposer, Task, mixture
from moo_teach.convex.relaxation import Relaxation

CLOSE = 0.05  # in units of ε: a solve ends when its point is this close to its cut,
NEAR_THE_FRONT = 0.15  # and an average of solved points serves if it is this close
MOST_REFINEMENTS = 40  # linear programs in one solve, when SLSQP's point leaves a gap
TILT = 0.01  # in units of ε: what a point may give up to be better by a whole range in another objective
MOST_POINTS = 20_000
MOST_SOLVES = 3000
FEASIBLE = 1e-9  # of a constraint's range: a proposal with less excess counts as feasible
# A point on a boundary moves towards the inside by the first of these shares that is proved feasible.
NUDGES = np.array([0, 1e-14, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4, 1e-2])


class LimitReached(Exception):
    """Its argument is "budget", "memory" or "precision"."""


class PlaneSearch:
    """`incumbents` close in on the front from above, and `cuts` from below."""

    def __init__(self, relaxation: Relaxation, budget: int, reached: Callable[[int], None]) -> None:
        self.relaxation = relaxation
        self.model = relaxation.model
        self.budget = budget
        self.reached = reached
        self.proposer = Proposer(relaxation)
        n = len(self.model.variables)
        m = len(self.model.signs)
        # A point with room in every constraint, once it is found.
        self.inside = self._clipped(self.model.box.centres[0])
        self.incumbents = Incumbents(np.empty((0, n)), np.empty((0, m)))
        self.cuts = Cuts(m)
        self.solved_X = np.empty((0, n))  # the points that solves gave, and their values in floats
        self.solved_F = np.empty((0, m))
        self.solves = 0
        self._points_tried = 0
        constraints = relaxation.constraints
        self._constraint_ranges = (
            np.abs(constraints.A) @ (relaxation.high - relaxation.low) + constraints.error
        )

    @property
    def evaluations(self) -> int:
        return self.proposer.evaluations + self._points_tried

    def _check_budget(self, wanted: int) -> None:
        self.reached(self.evaluations)
        if self.evaluations + wanted > self.budget:
            raise LimitReached("budget")

    def _clipped(self, y: Array) -> Array:
        """The nearest x of the box. A whole variable is fixed or unused here, but must still be whole."""
        x = np.clip(y[..., : len(self.model.variables)], self.model.lower, self.model.upper)
        return np.where(self.model.integers, np.round(x), x)

    def _solve(
        self, task: Task, rows: Rows, start: Array, tilt: Array, is_close: Callable[[float, float], bool]
    ) -> tuple[Array, list[tuple[Array, float]]]:
        """The best x found for a task, and the cuts (weights of the goals, level) that were proved.

        The tangent planes at the best point turn the task into a linear program, whose multipliers give the
        cut. If that leaves a gap, the local solver tries other scales. After that, planes are added where
        the linear program was too hopeful.
        """
        relaxation = self.relaxation
        self.solves += 1
        rows = stacked([rows, relaxation.maxima])
        best = self._improved(task, rows, relaxation.true_point(start), tilt)
        planes = relaxation.tangent_planes(best)
        cuts = []
        for refinement in range(MOST_REFINEMENTS):
            self._check_budget(1)
            found = self.proposer.linear(task, stacked([rows, planes]), best)
            if found is not None:
                multipliers = np.concatenate([found.weights, found.multipliers])
                cuts.append(
                    (found.weights, relaxation.least_value(stacked([task.goals, rows, planes]), multipliers))
                )
                if is_close(task.height(best), found.height):
                    break
            if refinement < len(REACHES):
                self.proposer.try_another_reach()
                best = self._improved(task, rows, best, tilt)
                planes = stacked([planes, relaxation.tangent_planes(best)])
            elif found is None or not relaxation.atoms:
                break
            else:
                halfway = (best + found.y) / 2
                planes = stacked(
                    [planes, relaxation.tangent_planes(found.y), relaxation.tangent_planes(halfway)]
                )
                best = self._better(task, self._better(task, best, halfway), found.y)
        return self._clipped(best), cuts

    def _improved(self, task: Task, rows: Rows, best: Array, tilt: Array) -> Array:
        """The better of a point and what a local solver makes of it."""
        if self.relaxation.atoms:
            self._check_budget(MOST_STEPS * MOST_PER_STEP)
            return self._better(task, best, self.proposer.curved(task, rows, best, tilt))
        self._check_budget(1)
        vertex = self.proposer.linear(task, rows, best, tilt)
        return best if vertex is None else self._better(task, best, vertex.y)

    def _better(self, task: Task, best: Array, proposed: Array) -> Array:
        """The proposed point, made feasible, unless it is clearly worse than the best so far."""
        y = self.relaxation.true_point(self._clipped(proposed))
        if task.goals is not self.relaxation.constraints:
            y = self._pulled_inside(y)
        return y if np.isfinite(y).all() and task.height(y) <= task.height(best) + CLOSE / 2 else best

    def _pulled_inside(self, y: Array) -> Array:
        """From y to the inside point, a convex excess stays below the line between its two ends."""
        constraints = self.relaxation.constraints
        excesses = constraints.at(y)
        fails = excesses > FEASIBLE * self._constraint_ranges
        if not fails.any():
            return y
        room = -constraints.at(self.relaxation.true_point(self.inside))
        share = np.clip((excesses / (excesses + room))[fails].max(), 0, 1)
        return self.relaxation.true_point((1 - share) * self._clipped(y) + share * self.inside)

    def find_inside(self) -> bool:
        """Look for the point with the most room in every constraint. False if none is proved to exist."""
        constraints = self.relaxation.constraints
        if not constraints.size:
            return True
        task = Task(constraints, np.zeros(constraints.size), FEASIBLE * self._constraint_ranges)
        no_rows = constraints.take(np.arange(0))

        def is_close(upper: float, lower: float) -> bool:
            return lower > 0 or upper < lower / 2  # it is infeasible, or we have half the room there is

        self.inside, cuts = self._solve(
            task, no_rows, self.inside, np.zeros(len(self.relaxation.low)), is_close
        )
        # A weighted sum of the excesses that is positive everywhere shows that they are never all ≤ 0.
        return not any(level > 0 for _, level in cuts)

    def solve_at(self, corner: Array, epsilon: Array) -> Array:
        """Go from a corner along −ε to the front. Adds the cuts there, and returns the point."""
        if self.solves >= MOST_SOLVES:
            raise LimitReached("memory")
        objectives = self.relaxation.objectives
        counted = np.isfinite(corner)
        task = Task(objectives.take(counted), corner[counted], epsilon[counted])
        start = self.inside
        ranges = np.abs(objectives.A) @ (self.relaxation.high - self.relaxation.low) + epsilon  # over the box
        if len(self.solved_X):
            start = self.solved_X[((self.solved_F - corner) / epsilon).max(axis=1).argmin()]
            seen = np.ptp(self.solved_F, axis=0)
            ranges = np.where(seen > epsilon, seen, ranges)
        # The tilt picks an efficient point among those that are equally good along ε.
        tilt = TILT / len(ranges) * (1 / ranges) @ objectives.A
        x, cuts = self._solve(
            task, self.relaxation.constraints, start, tilt, lambda up, low: up - low < CLOSE
        )
        for weights, level in cuts[-len(REACHES) :]:
            on_all = np.zeros(len(corner))
            on_all[counted] = weights
            self.cuts.add(on_all, level)
        self.solved_X = np.concatenate([self.solved_X, x[None]])
        self.solved_F = np.concatenate([self.solved_F, objectives.at(self.relaxation.true_point(x))[None]])
        return x

    def accept(self, X: Array) -> Array:
        """Let proposed points compete, each nudged until proved feasible. Returns their upper bounds."""
        self._check_budget(len(X))
        self._points_tried += len(X)
        feasible_set = self.model.feasible_set
        proved = []
        for nudge in NUDGES:
            if not len(X):
                break
            moved = self._clipped((1 - nudge) * X + nudge * self.inside)
            holds = feasible_set.surely_holds(Boxes(moved, moved).widened(feasible_set.edges))
            proved.append(moved[holds])
            X = X[~holds]
        X = np.concatenate([X[feasible_set.proved(X)] if len(X) else X, *proved])  # exact arithmetic may help
        upper_bounds = self.model.enclose(Boxes(X, X).widened(feasible_set.edges)).hi
        finite = np.isfinite(upper_bounds).all(axis=1)
        self.incumbents = self.incumbents.joined_by(X[finite], upper_bounds[finite])
        return upper_bounds[finite]

    def find_ends(self, epsilon: Array) -> None:
        """Find each objective's best point, to within a share of ε."""
        ends = np.where(np.eye(len(epsilon), dtype=bool), 0.0, np.inf)
        self.accept(np.array([self.solve_at(corner, epsilon) for corner in ends]))

    def cover(self, epsilon: Array) -> None:
        """Add points and cuts until no corner is open. Raises LimitReached if that cannot be done."""
        corners = open_corners(self.incumbents.upper_bounds, self.cuts, epsilon)
        while len(corners):
            if len(self.incumbents.X) > MOST_POINTS:
                raise LimitReached("memory")
            before = corners
            for upper_bounds in self.accept(self._proposals_for(corners, epsilon)):
                corners = with_point(corners, upper_bounds, self.cuts, epsilon)
            corners = self.cuts.leave_open(corners, epsilon)
            if np.array_equal(corners, before):
                raise LimitReached("precision")

    def _proposals_for(self, corners: Array, epsilon: Array) -> Array:
        """One point for each open corner, deepest first, except where another of them will split it."""
        points: list[Array] = []
        expected = np.full((len(corners), len(epsilon)), np.inf)  # their values, in floats
        for corner in corners[np.argsort(-self.cuts.depths(corners, epsilon), kind="stable")]:
            (depth,) = self.cuts.depths(corner[None], epsilon)
            if depth < 1 or (expected[: len(points)] < corner).all(axis=1).any():
                continue
            shares = None
            if np.isfinite(depth):
                shares = mixture(self.solved_F, corner - (depth - NEAR_THE_FRONT) * epsilon, epsilon)
            if shares is not None:
                x = shares @ self.solved_X
                values = shares @ self.solved_F  # by convexity, its own values are no higher
            else:
                x = self.solve_at(corner, epsilon)
                values = self.solved_F[-1]
                is_closed = self.cuts.depths(corner[None], epsilon)[0] < 1
                if is_closed or not (values < corner - epsilon / 2).all():
                    continue  # it is not needed, or the solve has failed
            expected[len(points)] = values
            points.append(x)
            if len(points) + len(self.incumbents.X) > MOST_POINTS:
                break
        return np.reshape(points, (-1, len(self.inside)))
