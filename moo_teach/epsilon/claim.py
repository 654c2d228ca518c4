"""What Propositions 4 and 6 let us say of a grid search, once rounding is allowed for."""

import math
from typing import NamedTuple

import numpy as np

from moo_teach import display
from moo_teach.arrays import Array
from moo_teach.blackbox.box import BlackBox
from moo_teach.calculus.arithmetic import LIBRARY_ERROR
from moo_teach.comparing import beaten
from moo_teach.epsilon.archive import Entries
from moo_teach.epsilon.chords import ChordCheck, Refutation
from moo_teach.epsilon.plan import Plan
from moo_teach.epsilon.stopping import success_bound
from moo_teach.problem import AnyProblem


class Claim(NamedTuple):
    confidence: float
    words: str


def _none(why: str) -> Claim:
    return Claim(0.0, f"Not guaranteed: {why}")


def survives_rounding(plan: Plan, drawn: Entries, returned: Entries) -> bool:
    """Does the proof of Proposition 4 go through with proved bounds in place of exact values?

    Every x has a grid point z with f(z) ≤ f(x) + reach. The rest of ε is a margin, so reach + margin ≤ ε.
    A grid point that is missing from `drawn` is proved worse than one that is there, so it passes too.
    """
    reach = plan.lipschitz * plan.grid.steps.max() / 2 * (1 + LIBRARY_ERROR)
    margin = (plan.epsilon - reach) * (1 - LIBRARY_ERROR)
    # Coverage: a returned x̄ with f(x̄) < f(z) + margin has f(x̄) < f(x) + ε.
    covered = beaten(drawn.lo + margin, by=returned.hi)
    # Efficiency: an x with f(x) ≤ f(x̄) − ε would have a z with f(z) ≤ f(x̄) − margin.
    improved = beaten(np.nextafter(returned.hi - margin, np.inf), by=drawn.lo)
    return bool(covered.all() and not improved.any())


def _place(problem: AnyProblem, x: Array, digits: int) -> str:
    return ", ".join(f"{name} = {value + 0.0:.{digits}g}" for name, value in zip(problem.variables, x))


def _refuted(problem: AnyProblem, plan: Plan, chord: Refutation) -> Claim:
    digits = 6
    while _place(problem, chord.a, digits) == _place(problem, chord.b, digits):
        digits += 1
    first, second = (_place(problem, x, digits) for x in sorted([chord.a, chord.b], key=tuple))
    if plan.constants_proved:
        advice = "That is a fault in moo_teach, which had proved it. Use method='branch_and_bound'."
    elif isinstance(problem, BlackBox):
        advice = "Give a larger constant. If the function jumps or is noisy, there may be none."
    else:
        advice = "Give a larger constant, or leave lipschitz out to have one proved."
    return _none(
        f"K = {plan.lipschitz[chord.objective]:.6g} is not a Lipschitz constant of "
        f"{problem.labels[chord.objective]}. The chord from ({first}) to ({second}) has a slope of at least "
        f"{display.rounded_down(chord.slope, 6)}. {advice}"
    )


def _chance(plan: Plan, t: int) -> float:
    """The chance that every grid point was drawn. As M is card Ω, that is what (15) bounds."""
    if plan.kind.certain:
        return 1.0 if t >= plan.iterations else 0.0
    if t >= plan.iterations:
        return plan.delta
    return success_bound(plan.grid.size, plan.population, t, plan.beta)


def claim(
    problem: AnyProblem,
    plan: Plan,
    t: int,
    *,
    interrupted: bool,
    drawn: Entries,
    returned: Entries,
    chords: ChordCheck,
) -> Claim:
    """Check each hypothesis of Proposition 4 in turn, for a run that ended at iteration t."""
    if interrupted:
        return _none("the run was interrupted. These are the best points found until then.")
    if problem.constraints:
        if len(returned.F):
            found = "These are the best feasible points drawn."
        else:
            found = "None that was drawn is feasible."
        return _none(
            "Proposition 4 needs a feasible grid point near every feasible x, and a grid of the box "
            f"may have none. {found} For a guarantee, use pareto_front(problem) or method='branch_and_bound'."
        )
    if not plan.fine_enough:
        return _none("the grid is too coarse for this ε. Use more divisions, or leave them out.")
    refutation = chords.refutation(plan.lipschitz)
    if refutation is not None:
        return _refuted(problem, plan, refutation)
    if not survives_rounding(plan, drawn, returned):
        return _none("rounding error uses up what the grid leaves of ε. Use a larger ε.")
    confidence = _chance(plan, t)
    if confidence == 0:
        return _none(f"the run stopped before iteration {display.count(plan.iterations)}.")

    shown = confidence if t >= plan.iterations else math.floor(confidence * 1e4) / 1e4  # rounded down
    opening = "Guaranteed" if plan.kind.certain else f"With probability at least {shown}"
    proviso = "" if plan.constants_proved else ", if the Lipschitz constants you supplied are valid"
    if isinstance(problem, BlackBox):
        proviso += ", and taking the function's values as exact"
    epsilon = display.rounded_up(plan.epsilon, 12)
    return Claim(confidence, f"{opening}: every point is ε-efficient for ε = {epsilon}{proviso}.")
