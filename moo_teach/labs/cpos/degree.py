"""An interval's non-domination degree, and what it depends on: its samples and their rivals."""

import numpy as np

from moo_teach import display
from moo_teach.cpos.fitness import degree, sample
from moo_teach.dominance import nondominated
from moo_teach.labs import controls
from moo_teach.labs.base import Values
from moo_teach.labs.cpos import scenes
from moo_teach.labs.cpos.rivals import InspectedLab, judges_pool, marks_of
from moo_teach.labs.cpos.scenes import PARABOLAS, WAVES, bars, score, solution_of, written
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLACK, BLUE, GREY, PALE, label, strokes

REPEATS = 300
TRIES = 8  # resamplings, after which the reader has seen enough to be told
FIRST_SEED = 19  # its sampling is like the lesson's table: three good samples, and a cross near 2.4
PLACES = {"inside only": False, "inside and at both ends": True}


class DegreeLab(InspectedLab):
    """Sample an interval to get its degree, and see how that score varies from one sampling to the next."""

    height = 3.1
    problem = PARABOLAS
    perfect_judge = True
    resampled = 0

    def make_controls(self) -> controls.Controls:
        return {
            "ends": controls.span("interval", -1, 4, (0.5, 2.5)),
            "density": controls.stops("samples per unit", [2, 5, 10, 20], 2),
            "places": controls.menu("sample", PLACES),
            "resample": controls.button("Resample"),
            "cross": controls.button("Next cross"),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "A quarter of [0.5, 2.5] is dominated. With 4 samples, how often does it get a perfect degree "
            "of 1?",
            ["never", "about 1 time in 100", "about 1 time in 3"],
            "about 1 time in 3",
            "All four samples miss the bad quarter with probability (3/4)⁴ = 0.32.",
            reasons={
                "never": "The degree counts only the samples, and they can all fall on good ground.",
                "about 1 time in 100": "Each sample is good 3 times in 4, so four good ones are not rare.",
            },
            case={},
            task=f"Press Resample {TRIES} times, and count the perfect scores.",
            tried=lambda v: self.resampled >= TRIES,
        )

    def react(self, name: str) -> None:
        super().react(name)
        if name == "resample":
            self.resampled += 1

    def backdrop(self, v: Values) -> None:
        panels = self.canvas.figure.subplot_mosaic("acd;bcd", width_ratios=[9, 4, 3], height_ratios=[3, 2])
        self.ax = panels["b"]
        self.right = panels["d"]
        scenes.curves_over(panels["a"], self.ax, PARABOLAS, (-1, 4))
        self.stage_rivals(panels["a"], self.ax, panels["c"])
        self.ax.set_ylim(-0.7, 1.7)
        label(self.right, x="share", y="degree")
        self.right.set_title(f"{REPEATS} samplings", y=1, fontsize=11)
        self.right.set(xlim=(0, 1), ylim=(-1.15, 1.3), yticks=[-1, 0, 1], xticks=[0, 0.5, 1])

    def draw(self, v: Values) -> str:
        c = self.canvas
        solution = solution_of(v.ends)
        rng = np.random.default_rng(FIRST_SEED + self.resampled)
        x = np.array([sample(solution, v.density, rng, PLACES[v.places]) for _ in range(REPEATS)])
        dominated = scenes.truly_dominated(PARABOLAS, x)
        degrees = np.array([degree(solution, row) for row in dominated])
        bars(c, self.ax, "_interval", [solution], 0)
        scenes.end_handles(self, self.ax, "ends", "the interval", 0)
        rival = self.inspect(marks_of(x[0], dominated[0], 1, judges_pool(PARABOLAS)))
        c.line(self.right, "_this", 0.93, degrees[0], "<", color=BLACK, ms=9)
        c.text(self.right, "this", 0.85, degrees[0], "now", ha="right", va="center", fontsize=11)
        K = x.shape[1]
        bad = dominated[0].sum()
        if solution.is_point:
            verdict = "dominated" if bad else "not dominated"
            story = f"A point is its own sample. This one is {verdict}, so its degree is {1 - bad}."
            return f"{story} {rival}".strip()
        story = (
            f"{written(solution)} has {display.count(K, 'sample')}: {K - bad} good and {bad} dominated. "
            f"Its degree is ({K - bad} − {bad})/{K} = {score(degrees[0])}."
        )
        if self.revealed:
            values, counts = np.unique(degrees, return_counts=True)
            shares = strokes(0, counts / REPEATS, values)
            c.line(self.right, "_shares", *shares, color=GREY, solid_capstyle="butt").set_lw(min(9, 90 / K))
            story += f" Of {REPEATS} samplings, {np.sum(degrees == 1)} give the perfect degree."
        return f"{story} {rival}".strip()


class RivalsLab(InspectedLab):
    """Samples are judged only by other samples, so an interval's degree depends on who else is there."""

    height = 3.2
    problem = WAVES

    def make_controls(self) -> controls.Controls:
        return {
            "A": controls.span("A", -4, 6, (0.9, 1.55)),
            "B": controls.span("B", -4, 6, (2.4, 3.4)),
            "population": controls.menu("population", ["A and B", "A alone"]),
            "cross": controls.button("Next cross"),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "A lies on a crest, where both objectives are near their worst, and has degree −1. What is its "
            "degree if B leaves?",
            ["−1", "0", "1"],
            "1",
            "On the crest f1 rises while f2 falls, so no sample of A dominates another.",
            reasons={
                "−1": "A is as bad as before, but the samples that showed it have left with B.",
                "0": "That would need half of A's samples to be dominated by others of its own.",
            },
            case={"population": "A alone"},
            task="Choose the population “A alone”.",
        )

    def backdrop(self, v: Values) -> None:
        panels = self.canvas.figure.subplot_mosaic("ac;bc", width_ratios=[2, 1], height_ratios=[2, 3])
        self.ax = panels["b"]
        scenes.curves_over(panels["a"], self.ax, WAVES, (-4, 6))
        self.stage_rivals(panels["a"], self.ax, panels["c"])
        self.ax.set_ylim(-0.6, 3.6)
        self.ax.set_yticks([2.3, 0.3], ["A", "B"], fontsize=13)

    def draw(self, v: Values) -> str:
        both = v.population == "A and B"
        a = solution_of(v.A)
        b = solution_of(v.B)
        bars(self.canvas, self.ax, "_A", [a], 2)
        for part in bars(self.canvas, self.ax, "_B", [b], 0):
            part.set_color(BLUE if both else PALE)
        scenes.end_handles(self, self.ax, "A", "A", 2)
        scenes.end_handles(self, self.ax, "B", "B", 0)
        if not both and not self.predicted:
            self.inspect([])
            return f"A = {written(a)} is alone. Make your prediction to see the verdicts on its samples."
        rng = np.random.default_rng(0)
        own = sample(a, 6, rng, ends=False)
        other = sample(b, 6, rng, ends=False) if both else np.empty(0)
        pool = np.append(own, other)
        own_verdicts, other_verdicts = np.split(~nondominated(WAVES.evaluate(pool)), [len(own)])
        marks = marks_of(own, own_verdicts, 3, pool) + marks_of(other, other_verdicts, 1, pool)
        rival = self.inspect(marks, focus=int(own_verdicts.argmax()))
        truth = scenes.truly_dominated(WAVES, own)
        return (
            f"{'Beside B' if both else 'Alone'}, A has "
            f"{own_verdicts.sum()} of {display.count(len(own), 'sample')} dominated, so its degree is "
            f"{score(degree(a, own_verdicts))}. A perfect judge would give it {score(degree(a, truth))}. "
            f"{rival}"
        )
