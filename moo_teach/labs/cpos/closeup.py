"""One event, with every sample that decided it; and that event in words."""

import math
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from moo_teach import display
from moo_teach.arrays import Array
from moo_teach.cpos.solution import Solution
from moo_teach.cpos.survey import Survey
from moo_teach.dominance import dominates
from moo_teach.labs.cpos import scenes
from moo_teach.labs.cpos.lineage import Change
from moo_teach.labs.cpos.rivals import InspectedLab, Mark
from moo_teach.labs.cpos.scenes import number, score, written
from moo_teach.labs.cpos.small_run import Evidence
from moo_teach.plots import BLACK, BLUE, GREY, ORANGE

SMALLEST = 0.08  # the least share of the close-up that lies between two ends, so that both can be seen
LABELS = 0.54  # the room for the rows' names, in widths of the close-up
MAGNIFIED = "#F0F0F0"


class Row(NamedTuple):
    """Solutions on one line of the close-up, under the samples `x` from the survey that judged them."""

    words: str
    solutions: tuple[Solution, ...]
    new: bool = False
    survey: Survey | None = None
    x: Array = np.empty(0)
    dominated: Array = np.empty(0, dtype=bool)


def _judged(name: str, solution: Solution, survey: Survey, new: bool = False) -> Row:
    words = f"{name}: degree {score(survey.degrees[solution])}"
    return Row(words, (solution,), new, survey, survey.samples[solution], survey.verdicts[solution])


def rows_of(change: Change, evidence: Evidence, outcome: bool = True) -> list[Row]:
    """The lines of the close-up, from top to bottom. Without the outcome, only what was known before it."""
    event = change.event
    name = change.actor.name
    other = change.other.name if change.other else ""
    survey = evidence.survey
    match event.operator:
        case "start":
            return [_judged(name, event.offspring[0], survey)]
        case "vanish":
            return [_judged(name, event.parents[0], survey)]
        case "split":
            halves = zip(change.actor.halves, event.offspring) if outcome else ()
            pieces = [Row(half.name, (piece,), new=True) for half, piece in halves]
            return [_judged(name, event.parents[0], survey), *pieces]
        case "merge":
            return [_judged(name, event.parents[0], survey), _judged(other, event.parents[1], survey)]
        case "mutate":
            mutant = _judged("mutant", event.offspring[0], survey, new=True)
            return [_judged(name, event.parents[0], survey), mutant]
        case "recombine":
            mating = [_judged(who, s, evidence.earlier) for who, s in zip((name, other), event.parents)]
            again = _judged(f"{name} afresh", event.parents[0], survey)
            child = _judged("offspring", event.offspring[0], survey, new=True)
            return [*mating, again, child] if outcome else mating
    return [_around(event.offspring[0], evidence), Row(name, event.offspring, new=True)]


def _around(point: Solution, evidence: Evidence) -> Row:
    """The samples from a rescued point to the nearest solution on each side."""
    left = [s for s in evidence.population if s.high < point.low]
    right = [s for s in evidence.population if s.low > point.high]
    neighbours = sorted(left, key=lambda s: s.high)[-1:] + sorted(right)[:1]
    survey = evidence.earlier
    low = neighbours[0].low if left else -np.inf
    high = neighbours[-1].high if right else np.inf
    between = (low <= survey.x) & (survey.x <= high)
    return Row(
        "the last sampling", tuple(neighbours), False, survey, survey.x[between], survey.dominated[between]
    )


def changed_part(change: Change) -> Solution:
    """The shorter half, the ground that an end moved over, or else the whole solution."""
    event = change.event
    if event.operator in ("mutate", "recombine"):
        parts = [Solution(*sorted(ends)) for ends in zip(event.parents[0], event.offspring[0])]
        return max(parts, key=lambda part: part.length)
    return min(event.offspring or event.parents[:1], key=lambda part: part.length)


class Scale:
    """From x to a place between 0 and 1. Nothing is cropped: a gap that is too small to see is stretched."""

    def __init__(self, rows: list[Row]) -> None:
        ends = [end for row in rows for solution in row.solutions for end in solution]
        everything = np.concatenate([ends, *(row.x for row in rows)])
        self.knots = np.unique([*ends, everything.min(), everything.max()])
        if len(self.knots) == 1:
            self.knots = self.knots + np.array([-0.01, 0.01])
        shares = np.diff(self.knots) / np.ptp(self.knots)
        widths = np.maximum(shares, SMALLEST)
        self.places = np.append(0, np.cumsum(widths)) / widths.sum()
        self.stretch = widths / shares
        self.window = Solution(float(self.knots[0]), float(self.knots[-1]))

    def __call__(self, x: object) -> Array:
        return np.interp(np.asarray(x, dtype=float), self.knots, self.places)


def stage_closeup(ax: Axes) -> None:
    """The axes are fixed, so that a new event needs no new backdrop."""
    ax.set(facecolor=MAGNIFIED, xlim=(-LABELS, 1.04), ylim=(-0.16, 1), xticks=[], yticks=[])


def draw_closeup(lab: InspectedLab, change: Change, evidence: Evidence, outcome: bool = True) -> str:
    """Draw an event in the lab's panel of samples, and return the words on the selected sample."""
    canvas = lab.canvas
    ax = lab.sample_ax
    event = change.event
    rows = rows_of(change, evidence, outcome)
    scale = Scale(rows)
    _draw_ground(lab, scale, bands=outcome)
    spacing = 1 / max(len(rows), 2)
    marks = []
    for index, row in enumerate(rows):
        height = 1 - (index + 0.8) * spacing
        colour = ORANGE if row.new else BLUE
        for part in scenes.bars(canvas, ax, f"_row {index}", scale(row.solutions), height, lw=4):
            part.set_color(colour)
        canvas.text(ax, f"row {index}", -0.045, height + 0.2 * spacing, row.words, ha="right", va="center")
        if row.survey:
            for x, dominated in zip(row.x.tolist(), row.dominated.tolist()):
                marks.append(Mark(x, dominated, (float(scale(x)), height + 0.42 * spacing), row.survey.x))
    if event.cut is None:
        return lab.inspect(marks)
    place = float(scale(event.cut))
    canvas.line(ax, "_cut", [place] * 2, [0, 1], ":", color=BLACK, lw=1.5)
    (image,) = lab.problem.evaluate(np.array([event.cut]))
    is_dominated = bool(dominates(evidence.survey.F, image).any())
    marks.append(Mark(event.cut, is_dominated, (place, 1 - 0.8 * spacing), evidence.survey.x))
    return lab.inspect(marks, focus=len(marks) - 1, tell=outcome)


def _draw_ground(lab: InspectedLab, scale: Scale, bands: bool) -> None:
    """The true regions if they may be shown, the stretched parts, and the two ends of the scale."""
    canvas = lab.canvas
    ax = lab.sample_ax
    if bands:
        seen = [band for band in scenes.true_set(lab.problem) if scale.window.meets(Solution(*band))]
        low, high = scale(np.reshape(seen, (-1, 2))).T
        canvas.boxes(
            ax, "_bands", np.c_[low, np.zeros_like(low)], np.c_[high, np.ones_like(high)], **scenes.BAND
        )
    for index in np.flatnonzero(scale.stretch > 1.5).tolist():  # a slighter stretch misleads nobody
        ends = scale.places[index : index + 2]
        canvas.line(ax, f"_stretched {index}", ends, [0, 0], "-|", color=GREY, lw=1)
        words = f"× {scale.stretch[index]:,.0f}"
        canvas.text(
            ax, f"stretch {index}", ends.mean(), -0.03, words, ha="center", va="top", fontsize=8, color=GREY
        )
    digits = _digits(scale.window.length)
    words = f"x from {number(scale.window.low, digits)} to {number(scale.window.high, digits)}"
    canvas.text(ax, "window", -0.045, -0.07, words, ha="right", va="center", fontsize=9, color=GREY)


def _digits(length: float) -> int:
    """Enough decimals to tell apart two numbers this far from each other."""
    return max(2, -math.floor(math.log10(length))) if length else 3


def told(change: Change, evidence: Evidence) -> str:
    """What happened, and the evidence for it."""
    event = change.event
    name = change.actor.name
    other = change.other.name if change.other else ""
    digits = _digits(changed_part(change).length)
    if event.operator == "mutate":  # the reader must be able to tell which is the longer
        digits = max(digits, _digits(abs(event.offspring[0].length - event.parents[0].length) / 2))
    old = [written(solution, digits) for solution in event.parents]
    new = [written(solution, digits) for solution in event.offspring]
    crosses = f"{event.dominated.sum()} of its {display.count(len(event.samples), 'sample')}"
    match event.operator:
        case "start":
            return f"{name} = {new[0]} has {crosses} dominated, so its degree is {score(event.degree)}."
        case "split" if event.applied:
            halves = " and ".join(f"{half.name} = {text}" for half, text in zip(change.actor.halves, new))
            return f"The cut point of {name} is dominated, so it splits into {halves}."
        case "split":
            return f"No sample dominates the cut point of {name}, so it stays whole."
        case "merge":
            inside = "has become the same as" if event.parents[0] == event.parents[1] else "lies inside"
            return (
                f"{name} = {old[0]} {inside} {other} = {old[1]}, of degree 1. So {name} merges into {other}."
            )
        case "vanish" if not event.applied:
            return f"{name} = {old[0]} has {crosses} dominated, but not all, so it stays."
        case "vanish":
            every = "it is" if event.parents[0].is_point else f"all its {len(event.samples)} samples are"
            return f"{name} = {old[0]} vanishes, because {every} dominated."
        case "rescue" if evidence.population:
            return (
                f"Crosses cut a good sample off from every solution, so it is rescued as {name} = {new[0]}."
            )
        case "rescue":
            return f"No solution is left, so a good sample is rescued as {name} = {new[0]}."
        case "recombine":
            mating = f"{name} and {other} both had degree 1, so they recombine into {new[0]}"
            return f"{mating}. On fresh samples, {_contest(change, evidence.survey, 'offspring')}"
    return f"{name} = {old[0]} mutates into {new[0]}, and {_contest(change, evidence.survey, 'mutant')}"


def _contest(change: Change, survey: Survey, kind: str) -> str:
    """How `keep_better` chose between the parent and its offspring."""
    event = change.event
    parent = event.parents[0]
    child = event.offspring[0]
    old = survey.degrees[parent]
    new = survey.degrees[child]
    fate = f"the {kind} is {'kept' if event.applied else 'rejected'}"
    if old != new:
        words = f"{fate}: its degree, {score(new)}, is {'above' if new > old else 'below'} {score(old)}."
        if child.is_point and new == 0 and event.applied:
            words += " A dominated point scores 0, which beats an interval with more crosses than rings."
        return words
    if kind == "offspring" and child.is_point:
        return f"{fate}: it has the same degree, which is enough for the offspring of two points."
    if kind == "offspring":
        return f"{fate}: it has the same degree, and as a union it is longer."
    if not event.applied:
        return f"{fate}: it has the same degree, and is no longer."
    growth = child.length - parent.length
    return f"{fate}: it has the same degree, and is longer by {number(growth, _digits(growth))}."
