"""Ten events from real runs. For each, the reader sees what CPOS saw, and predicts what it did."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import ipywidgets as w
import numpy as np

from moo_teach.cpos.events import Event
from moo_teach.cpos.solution import Solution
from moo_teach.labs import controls
from moo_teach.labs.base import Values
from moo_teach.labs.cpos import closeup, scenes
from moo_teach.labs.cpos.lineage import Change, phases_of
from moo_teach.labs.cpos.rivals import InspectedLab
from moo_teach.labs.cpos.small_run import PROBLEMS, SEED, SIZE, Evidence, watched_run
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLUE, PALE, label

# By its stop, the run on Example 3 has left nothing to see in the rest of the domain.
WINDOWS = {"Two regions": (-4, 6), "Example 3": (-0.2, 0.2)}
TASK = "Check it against the samples, and then press Reveal."


class Stop(NamedTuple):
    """A question on the first event of a run that `fits`. {0} is the solution, and {1} its partner."""

    operator: str
    fits: Callable[[Event, Evidence], bool]
    question: str
    options: tuple[str, ...]
    right: str
    answer: str
    reasons: dict[str, str]
    example: str = "Two regions"
    seed: int = SEED


def _gain(event: Event, evidence: Evidence) -> float:
    """How far the offspring's degree is above its parent's."""
    return event.degree - evidence.survey.degrees[event.parents[0]]


def _growth(event: Event) -> float:
    return event.offspring[0].length - event.parents[0].length


def _regions_in(solution: Solution, example: str = "Two regions") -> int:
    """How many true regions the solution reaches."""
    return sum(solution.meets(Solution(*region)) for region in scenes.true_set(PROBLEMS[example]))


WHO_STAYS = ("the parent", "the mutant", "both")
ONLY_ONE = "An offspring competes for its parent's place, so only one of the two stays."
STOPS = [
    Stop(
        "mutate",
        lambda event, seen: _gain(event, seen) < -0.5 and _growth(event) > 0,
        "{0} has mutated, and its mutant is longer. Which stays in the population?",
        WHO_STAYS,
        "the parent",
        "The higher degree wins.",
        {"the mutant": "Length counts only between equal degrees.", "both": ONLY_ONE},
    ),
    Stop(
        "split",
        lambda event, seen: event.applied and all(_regions_in(half) == 1 for half in event.offspring),
        "A cut point (■) has been drawn in {0}. Find it in objective space. Does {0} split there?",
        ("yes", "no"),
        "yes",
        "This cut falls between the two regions, though CPOS cannot know that.",
        {"no": "There are samples in the cut point's shaded corner, and one is enough to dominate it."},
    ),
    Stop(
        "vanish",
        lambda event, seen: event.applied,
        "The pieces of the splits have been sampled afresh. What becomes of {0}?",
        ("it vanishes", "it splits again first", "it stays"),
        "it vanishes",
        "Every sample has a rival: click on any of them.",
        {
            "it splits again first": "There is one round of splits in a generation, and it is over.",
            "it stays": "It would need at least one ring to stay.",
        },
    ),
    Stop(
        "vanish",
        lambda event, seen: not event.applied and (~event.dominated).sum() == 1,
        "{0} is another of those pieces. What becomes of it?",
        ("it vanishes", "it stays"),
        "it stays",
        "Its one ring is at the tip of a region, and a descendant of {0} is in the final answer.",
        {"it vanishes": "Its degree is low, but it is not −1: look at its right end."},
    ),
    Stop(
        "split",
        lambda event, seen: not event.applied and event.degree < -0.5,
        "Most samples of {0} are dominated. A cut point (■) has been drawn. Does {0} split there?",
        ("yes", "no"),
        "no",
        "The cut point's shaded corner holds no sample, so nothing is known to dominate it.",
        {"yes": "The degree plays no part in a split: only the cut point's own verdict counts."},
    ),
    Stop(
        "vanish",
        lambda event, seen: event.applied and _regions_in(event.parents[0]) > 0,
        "Later in that generation, {0} is sampled afresh. Now it has only crosses, so it vanishes. Can it "
        "hold Pareto-optimal points all the same?",
        ("yes", "no"),
        "yes",
        "It holds a whole region (green), which its samples missed. Luckily, other solutions hold it too.",
        {"no": "Each cross is truly dominated, but nothing is known of the points between the crosses."},
    ),
    Stop(
        "mutate",
        lambda event, seen: event.degree == 1 and _gain(event, seen) == 0 and _growth(event) > 0,
        "{0} and its mutant both have degree 1. Which stays in the population?",
        WHO_STAYS,
        "the mutant",
        "This is how a flawless interval spreads over its region.",
        {"the parent": "Between equal degrees the longer wins, and that is the mutant.", "both": ONLY_ONE},
    ),
    Stop(
        "merge",
        lambda event, seen: True,
        "It is time to merge. What becomes of {0} and {1}?",
        ("{0} is dropped", "{1} is dropped", "both stay"),
        "{0} is dropped",
        "It lies inside a host of degree 1, so it adds nothing.",
        {
            "{1} is dropped": "{1} is the outer one. Dropping it would give up ground that looks good.",
            "both stay": "They would if {1} had a cross, or if {0} stuck out of it.",
        },
    ),
    Stop(
        "recombine",
        lambda event, seen: event.applied and event.degree == 1,
        "In another run, it is the turn of {0} to vary, and {1} is beside it. What does {0} do?",
        ("it mutates", "it recombines with {1}", "it merges into {1}"),
        "it recombines with {1}",
        "The top two rows chose the mate. The lower two are the next sampling, which judged the offspring.",
        {
            "it mutates": "It would only if it had no mate. But both have degree 1, and they overlap.",
            "it merges into {1}": "A merge needs one inside the other, and each of these sticks out.",
        },
        seed=14,  # a run in which the overlap is wide enough to see, and neither is almost inside the other
    ),
    Stop(
        "mutate",
        lambda event, seen: (
            event.offspring[0].is_point
            and event.degree == 0
            and _gain(event, seen) > 0
            and _regions_in(event.parents[0], "Example 3") == 1
        ),
        "In Example 3 only 0 is optimal. {0} holds 0, and its mutant is a dominated point. Which stays?",
        WHO_STAYS,
        "the mutant",
        "Points and intervals are scored on different scales. The point then vanishes, and the run needs "
        "a rescue.",
        {
            "the parent": "It deserves to, but CPOS sees only degrees, and the parent's is below 0.",
            "both": ONLY_ONE,
        },
        example="Example 3",
    ),
]


@cache
def _everything_in(example: str, seed: int) -> list[tuple[Change, Evidence]]:
    return list(_decisions(example, seed))


def _decisions(example: str, seed: int) -> Iterator[tuple[Change, Evidence]]:
    """Every decision of a run in order, including those to leave things as they are."""
    run, evidence = watched_run(PROBLEMS[example], SIZE, seed)
    for phase in phases_of(run, idle=True):
        for change in phase.changes + phase.refusals:
            yield change, evidence[change.event]
        if phase.line == "vanish":  # a run records no event for a solution that is spared
            model = phase.changes[0].event
            survey = evidence[model].survey
            for life, solution in phase.after().items():
                spared = replace(
                    model,
                    parents=(solution,),
                    why="it has a good sample",
                    samples=survey.samples[solution],
                    dominated=survey.verdicts[solution],
                    degree=survey.degrees[solution],
                    applied=False,
                )
                yield (
                    Change(spared, life, None),
                    evidence[model]._replace(population=tuple(phase.after().values())),
                )


def event_at(stop: Stop) -> tuple[Change, Evidence]:
    """The event that a stop asks about."""
    return next(
        (change, evidence)
        for change, evidence in _everything_in(stop.example, stop.seed)
        if change.event.operator == stop.operator and stop.fits(change.event, evidence)
    )


def question_at(stop: Stop) -> Choice:
    change, _ = event_at(stop)

    def named(words: str) -> str:
        return words.format(change.actor.name, change.other.name if change.other else "")

    return Choice(
        named(stop.question),
        [named(option) for option in stop.options],
        named(stop.right),
        named(stop.answer),
        reasons={named(option): named(reason) for option, reason in stop.reasons.items()},
        task=TASK,
    )


class TourLab(InspectedLab):
    """Ten events from real CPOS runs. See the samples that the algorithm saw, and predict what it did."""

    height = 3.7
    problem = PROBLEMS[STOPS[0].example]
    prediction: Choice

    def __init__(self) -> None:
        super().__init__()
        # The questions take turns in a box of their own, so that the browser leaves the other parts in place.
        question, *others = self.widget.children
        self.holder = w.VBox([question])
        self.widget.children = (self.holder, *others)

    def make_controls(self) -> controls.Controls:
        return {
            "stop": controls.counter("event", 1, len(STOPS), 1),
            "previous": controls.button("Previous"),
            "next": controls.button("Next"),
            "cross": controls.button("Next cross"),
        }

    def make_guess(self) -> Choice:
        self.questions = [question_at(stop) for stop in STOPS]
        return self.questions[0]

    def react(self, name: str) -> None:
        super().react(name)
        slider: w.IntSlider = self.controls["stop"]
        if name == "previous":
            slider.value -= 1
        elif name == "next":
            slider.value += 1
        question = self.questions[slider.value - 1]
        if question is not self.prediction:  # each question keeps the reader's answer while they are away
            question.changed = self.prediction.changed
            self.prediction = question
            self.holder.children = (question.widget,)
        if PROBLEMS[STOPS[slider.value - 1].example] is not self.problem:
            self.restage()

    def backdrop(self, v: Values) -> None:
        stop = STOPS[v.stop - 1]
        self.problem = PROBLEMS[stop.example]
        panels = self.canvas.figure.subplot_mosaic("co;ao;zo", width_ratios=[5, 2], height_ratios=[3, 2, 7])
        self.ax = panels["a"]
        scenes.curves_over(panels["c"], self.ax, self.problem, WINDOWS[stop.example], bands=False)
        label(self.ax, y="all")
        self.ax.set_ylim(1, 0)
        closeup.stage_closeup(panels["z"])
        self.stage_rivals(panels["c"], panels["z"], panels["o"])

    def draw_population(self) -> None:
        """Every solution, with those in question in blue, over the true regions once they may be shown."""
        low, high = scenes.true_set(self.problem).T if self.revealed else np.empty((2, 0))
        for ax in (self.curve_ax, self.ax):
            bottom, top = (np.full_like(low, edge) for edge in ax.get_ylim())
            self.canvas.boxes(ax, "true Pareto set", np.c_[low, bottom], np.c_[high, top], **scenes.BAND)
        population = np.array(sorted(self.evidence.population))
        heights = np.linspace(0, 1, len(population) + 2)[1:-1]
        asked = np.array([tuple(ends) in self.change.event.parents for ends in population])
        scenes.bars(self.canvas, self.ax, "_others", population[~asked], heights[~asked], PALE, 2.5)
        scenes.bars(self.canvas, self.ax, "_asked", population[asked], heights[asked], BLUE, 2.5)

    def draw(self, v: Values) -> str:
        self.change, self.evidence = event_at(STOPS[v.stop - 1])
        self.draw_population()
        rival = closeup.draw_closeup(self, self.change, self.evidence, outcome=self.revealed)
        story = f"Event {v.stop} of {len(STOPS)}, in generation {self.change.event.generation}."
        if self.revealed:
            story += f" {closeup.told(self.change, self.evidence)}"
        if v.stop == len(STOPS) and self.revealed:
            answered = [question for question in self.questions if question.value is not None]
            right = sum(question.value == question.right for question in answered)
            return f"{story} Your predictions: {right} right out of {len(answered)}."
        return f"{story} {rival}".strip()
