"""SciPy's suggestions of points and multipliers. No proof rests on anything here.

Both solvers take the same task: move from the values `levels` along `units` as far down as possible.
That is: find the least s with goals(y) ≤ levels + s·units, under some rows that must be at most 0.
"""

import warnings
from typing import NamedTuple

import numpy as np

from moo_teach.arrays import Array
from moo_teach.convex.affine import Rows
from moo_teach.convex.relaxation import Relaxation

MOST_STEPS = 300  # of SLSQP,
MOST_PER_STEP = 12  # each of which evaluates the atoms at most so often
ACCURACY = 1e-11  # that SLSQP aims at, as a share of the distance from its start
LINEAR_ACCURACY = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
REACHES = [1, 1e-2, 1e-4, 1e-6]  # shares of the box; the front may lie in a tiny part of a loose one
SMALLEST_SCALE = 1e-12  # of a column's range
MIXTURE_POINTS = 100  # only the nearest so many are tried, which bounds the time
MIXTURE_MISS = 0.01  # in units of ε: a mixture may miss its target by this much


class Task(NamedTuple):
    goals: Rows
    levels: Array
    units: Array

    def height(self, y: Array) -> float:
        """The least s that this point achieves."""
        return float(((self.goals.at(y) - self.levels) / self.units).max())


class Proposal(NamedTuple):
    y: Array
    height: float
    weights: Array  # of the goals
    multipliers: Array  # of the other rows


class Proposer:
    """Solves in scaled variables: each column moves by about 1. `evaluations` counts the work."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation = relaxation
        self.evaluations = 0
        self.reach = REACHES[0]

    def try_another_reach(self) -> None:
        self.reach = REACHES[(REACHES.index(self.reach) + 1) % len(REACHES)]

    def _scales(self, near: Array) -> Array:
        """A variable's scale is a share of its range. For a t, we ask how much it changes over that."""
        relaxation = self.relaxation
        ranges = relaxation.high - relaxation.low
        scales = self.reach * ranges
        _, gradients = relaxation.atoms_at(near)
        for atom, gradient in zip(relaxation.atoms, gradients):
            change = np.abs(gradient[: atom.column]) @ scales[: atom.column] + abs(near[atom.column])
            scales[atom.column] = np.clip(change, SMALLEST_SCALE * scales[atom.column], ranges[atom.column])
        return np.where(scales > 0, scales, 1.0)

    def _scaled(
        self, task: Task, rows: Rows, near: Array, scales: Array
    ) -> tuple[Array, Array, Array, float]:
        """A·(z, s) + b ≤ 0 for y = near + scales·z, what each row was divided by, and the unit of s."""
        A = np.concatenate([task.goals.A, rows.A]) * scales
        start = task.height(near)
        b = np.concatenate([task.goals.at(near) - task.levels - start * task.units, rows.at(near)])
        unit = float((np.abs(A[: task.goals.size]).max(axis=1) / task.units).max()) or 1.0
        A = np.column_stack([A, np.append(-unit * task.units, np.zeros(rows.size))])
        norms = np.abs(A).max(axis=1)
        norms[norms == 0] = 1
        return A / norms[:, None], b / norms, norms, unit

    def _bounds(self, near: Array, scales: Array) -> list[tuple[float | None, float | None]]:
        return [
            *zip((self.relaxation.low - near) / scales, (self.relaxation.high - near) / scales),
            (None, None),
        ]

    def linear(self, task: Task, rows: Rows, near: Array, tilt: Array | None = None) -> Proposal | None:
        """The task as a linear program, with `tilt`·y added to s. None if HiGHS finds no solution."""
        from scipy.optimize import linprog

        scales = self._scales(near)
        A, b, norms, unit = self._scaled(task, rows, near, scales)
        cost = np.append(np.zeros(len(near)) if tilt is None else tilt * scales / unit, 1)
        self.evaluations += 1
        if not np.isfinite(A).all() or not np.isfinite(b).all():
            return None
        found = linprog(cost, A_ub=A, b_ub=-b, bounds=self._bounds(near, scales), options=LINEAR_ACCURACY)
        if found.status != 0:
            return None
        y = near + scales * found.x[:-1]
        multipliers = np.maximum(-found.ineqlin.marginals, 0) / norms
        weights, others = np.split(multipliers, [task.goals.size])
        return Proposal(y, task.height(near) + unit * found.x[-1], weights, others)

    def curved(self, task: Task, rows: Rows, near: Array, tilt: Array) -> Array:
        """A point y for the task with the atoms as they are, from SLSQP. It may be poor, or infeasible."""
        from scipy.optimize import minimize

        scales = self._scales(near)
        A, b, _, unit = self._scaled(task, rows, near, scales)
        cost = np.append(tilt * scales / unit, 1)
        norms = scales[[atom.column for atom in self.relaxation.atoms]]
        latest: dict[bytes, tuple[Array, Array]] = {}

        def atoms_at(z: Array) -> tuple[Array, Array]:
            if z.tobytes() not in latest:
                self.evaluations += 1
                latest.clear()
                latest[z.tobytes()] = self.relaxation.atoms_at(near + scales * z[:-1])
            return latest[z.tobytes()]

        def room(z: Array) -> Array:
            return -np.concatenate([A @ z + b, atoms_at(z)[0] / norms])

        def slopes_of_room(z: Array) -> Array:
            gradients = atoms_at(z)[1] * scales / norms[:, None]
            return -np.concatenate([A, np.column_stack([gradients, np.zeros(len(norms))])])

        with warnings.catch_warnings(action="ignore"):
            found = minimize(
                lambda z: (cost @ z, cost),
                np.zeros(len(cost)),
                jac=True,
                method="SLSQP",
                bounds=self._bounds(near, scales),
                constraints={"type": "ineq", "fun": room, "jac": slopes_of_room},
                options={"maxiter": MOST_STEPS, "ftol": ACCURACY},
            )
        y = near + scales * found.x[:-1]
        return y if np.isfinite(y).all() else near


def mixture(values: Array, target: Array, units: Array) -> Array | None:
    """Shares of some points whose averaged values are at most `target`, or None. Convexity does the rest."""
    from scipy.optimize import nnls

    counted = np.isfinite(target)
    distances = ((values - target) / units)[:, counted]
    if not np.isfinite(distances).all():  # the units are so small that the division overflowed
        return None
    nearest = np.argsort(np.abs(distances).max(axis=1))[:MIXTURE_POINTS]
    above_target = distances[nearest].T
    scale = max(np.abs(above_target).max(), 1.0)
    # Find shares ≥ 0 that add up to 1, and slacks ≥ 0, with Σ share·(value − target) + slack = 0.
    equations = np.block(
        [
            [above_target, np.eye(len(above_target))],
            [np.full(len(nearest), scale), np.zeros(len(above_target))],
        ]
    )
    try:
        solution, miss = nnls(equations, np.append(np.zeros(len(above_target)), scale))
    except RuntimeError:
        return None
    shares = np.zeros(len(values))
    shares[nearest] = solution[: len(nearest)]
    return shares / shares.sum() if miss < MIXTURE_MISS and shares.sum() > 0 else None
