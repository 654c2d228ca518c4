"""One small lab for each CPOS operator: before, after, and why it fires or does not."""

import numpy as np

from moo_teach.cpos.operators import MUTATIONS, breeders, merge, mutate, recombine, split, vanish
from moo_teach.cpos.solution import Solution
from moo_teach.labs import controls
from moo_teach.labs.base import Values
from moo_teach.labs.cpos import scenes
from moo_teach.labs.cpos.rivals import Mark, marks_of
from moo_teach.labs.cpos.scenes import number, score, solution_of, written
from moo_teach.labs.cpos.stage import BEFORE, HIDDEN, WORDS, OperatorLab
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLACK, GREY, ORANGE

MATING_RANGE = 0.5  # wide enough for two points to be set within it by hand
MUTANTS = 6
VERDICTS = 4.15  # where the words on each mutant begin, just beyond the sliders' range


class VariationLab(OperatorLab):
    """Drag two solutions, and see whether they recombine, or why one mutates instead."""

    def make_controls(self) -> controls.Controls:
        a = controls.span("A", *self.window, (0.2, 1.2))
        b = controls.span("B", *self.window, (0.8, 1.8))
        return self.with_cross({"A": a, "B": b})

    def make_guess(self) -> Choice:
        return Choice(
            "A and B recombine into their union. Stretch B to [0.8, 2.2], just past the band. What happens?",
            ["they still recombine", "they recombine, without the bad part", "they do not mate"],
            "they do not mate",
            "Only solutions of degree 1 mate, so A mutates instead.",
            reasons={
                "they still recombine": "The union would inherit B's dominated end.",
                "they recombine, without the bad part": "CPOS does not know where the bad part begins.",
            },
            case={"B": (0.8, 2.2)},
            task="Drag B's right end to 2.2.",
            tried=lambda v: v.B[0] <= v.A[1] <= 2 < v.B[1],
        )

    def draw(self, v: Values) -> str:
        a = solution_of(v.A)
        b = solution_of(v.B)
        degrees = {s: self.degree_of(s) for s in (a, b)}
        if breeders(a, degrees, MATING_RANGE):
            child = recombine(a, b)
            name = "A's offspring"
            kind = f"are points within R = {MATING_RANGE}" if a.is_point else "meet without nesting"
            story = f"Both have degree 1, and they {kind}. So they recombine into {written(child)}."
        else:
            child = mutate(a, "both", 0.15, np.random.default_rng(5))
            name = "A's mutant"
            if min(degrees.values()) < 1:
                why = f"the degrees are {score(degrees[a])} and {score(degrees[b])}, not both 1"
            elif a.is_point != b.is_point:
                why = "a point and an interval cannot mate"
            else:
                why = "one contains the other" if a.meets(b) else "they are too far apart"
            story = f"No mating: {why}. So A mutates instead, here into {written(child)}."
        story += " This takes A's place, and B stays for its own turn."
        return self.show({"A": a, "B": b}, {name: child, "B": b}, story)


class MutationLab(OperatorLab):
    """Several possible mutants of one solution, and which of them are better than their parent."""

    seed = 0

    def make_controls(self) -> controls.Controls:
        return self.with_cross(
            {
                "A": controls.span("A", *self.window, (0.3, 1.8)),
                "sigma": controls.slider("σ", 0.05, 0.6, 0.05, 0.3),
                "again": controls.button("Draw again"),
            }
        )

    def make_guess(self) -> Choice:
        return Choice(
            "Some mutants of [0.3, 1.8] beat it (✓). If A is exactly [0, 2], the right answer, how many do?",
            ["none", "about a third", "about half"],
            "none",
            "An end that moves out takes in bad ground, and one that moves in gives up good ground.",
            reasons={
                "about a third": "None of the three kinds of mutation leaves both ends where they are.",
                "about half": "About half are longer, but each of those has a dominated end.",
            },
            case={"A": (0, 2)},
            task="Drag A to [0, 2], and press Draw again a few times.",
            tried=lambda v: solution_of(v.A) == (0, 2),
        )

    def react(self, name: str) -> None:
        super().react(name)
        if name == "again":
            self.seed += 1

    def stage_rows(self) -> None:
        for ax in (self.curve_ax, self.ax):
            ax.set(xlim=(-1.1, 5.8), xticks=range(-1, 5))
        self.ax.set_ylim(-MUTANTS - 0.7, 1.3)
        self.ax.set_yticks([0.4, -(MUTANTS + 1) / 2], ["parent", "mutants"], fontsize=11)

    def draw(self, v: Values) -> str:
        c = self.canvas
        a = solution_of(v.A)
        rng = np.random.default_rng(self.seed)
        mutants = [mutate(a, MUTATIONS[rng.integers(3)], v.sigma, rng) for _ in range(MUTANTS)]
        old = self.degree_of(a)
        c.line(
            self.ax,
            "_ends",
            [a.low, a.low, np.nan, a.high, a.high],
            [0, -9, 0, 0, -9],
            ":",
            color=BLACK,
            lw=1,
        )
        scenes.bars(c, self.ax, "_A", [a], 0.4)
        scenes.end_handles(self, self.ax, "A", "A", 0.4)
        c.text(self.ax, "A", VERDICTS, 0.4, f"A, degree {score(old)}", **WORDS)
        if not self.shows_outcome:
            self.inspect([])
            return HIDDEN
        marks = []
        wins = 0
        for row, mutant in enumerate(mutants, 1):
            new = self.degree_of(mutant)
            better = (new, mutant.length) > (old, a.length)
            if better:
                wins += 1
            for part in scenes.bars(c, self.ax, f"_mutant {row}", [mutant], -row, lw=3):
                part.set_color(ORANGE if better else GREY)
            marks += marks_of(*self.evidence(mutant), -row, self.pool)
            why = f"degree {score(new)}" if new != old else "longer" if better else "not longer"
            c.text(self.ax, f"mutant {row}", VERDICTS, -row, f"{'✓' if better else '✗'} {why}", **WORDS)
        story = (
            f"{MUTANTS} possible mutants of {written(a)}, with σ = {v.sigma:g}. Better than A, by a higher "
            f"degree or by the same degree and more length (✓): {wins}."
        )
        return f"{story} {self.inspect(marks)}".strip()


class SplitLab(OperatorLab):
    """Move a cut point along an interval, and see where the interval splits and which point is the cause."""

    problem = scenes.WAVES
    window = (-4.0, 6.0)

    def make_controls(self) -> controls.Controls:
        cut = controls.slider("cut point", *self.window, 0.05, 1)
        return self.with_cross({"cut": cut, "A": controls.span("A", *self.window, (-2.2, 4.6))})

    def make_guess(self) -> Choice:
        return Choice(
            "A splits at 1. Most of A is dominated. Would it also split at the good point −1.9?",
            ["yes", "no"],
            "no",
            "A cut at a good point could break a region in two.",
            reasons={"yes": "A's degree plays no part: only the cut point's own verdict counts."},
            case={"cut": -1.9},
            task="Drag the cut point to −1.9.",
            tried=lambda v: v.A[0] < v.cut < v.A[1] and not scenes.truly_dominated(self.problem, v.cut),
        )

    def draw(self, v: Values) -> str:
        a = solution_of(v.A)
        cut = round(v.cut, 9)
        is_dominated = bool(scenes.truly_dominated(self.problem, cut))
        pieces = split(a, cut, is_dominated)
        self.canvas.line(self.ax, "_cut", [cut] * 2, [-0.4, BEFORE[0]], ":", color=BLACK, lw=2)
        self.name_row("cut", Solution(cut, cut), BEFORE[1], "cut point")
        said = f"The cut point {number(cut)}"
        if len(pieces) == 2:
            after = dict(zip(["A1", "A2"], pieces))
            halves = " and ".join(f"{name} = {written(piece)}" for name, piece in after.items())
            story = f"{said} is dominated, so A splits into {halves}."
        else:
            after = {"A": a}
            story = f"{said} is {'good' if a.low < cut < a.high else 'not inside A'}, so A stays whole."
        self.handle(self.ax, "the cut point", "cut", BEFORE[1])
        return self.show({"A": a}, after, story, [Mark(cut, is_dominated, (cut, BEFORE[1]), self.pool)])


class MergeLab(OperatorLab):
    """Drag two solutions, and see when the one inside the other is dropped."""

    def make_controls(self) -> controls.Controls:
        a = controls.span("A", *self.window, (0.2, 1.8))
        b = controls.span("B", *self.window, (0.6, 1.4))
        return self.with_cross({"A": a, "B": b})

    def make_guess(self) -> Choice:
        return Choice(
            "B is inside A, and merges into it. Stretch A to [0.2, 2.8], past the band. Does B still merge?",
            ["yes", "no"],
            "no",
            "The host must have degree 1.",
            reasons={"yes": "B is still inside A, but we would lose a flawless solution for a flawed one."},
            case={"A": (0.2, 2.8)},
            task="Drag A's right end out of the band.",
            tried=lambda v: v.A[0] <= v.B[0] and v.B[1] <= 2 < v.A[1],
        )

    def draw(self, v: Values) -> str:
        both = {"A": solution_of(v.A), "B": solution_of(v.B)}
        host, guest = sorted(both, key=lambda name: -both[name].length)
        degrees = {s: self.degree_of(s) for s in both.values()}
        if merge(both[guest], both[host], degrees):
            story = (
                f"{guest} lies inside {host}, whose degree is 1. It adds nothing, so it merges into {host}."
            )
            return self.show(both, {host: both[host]}, story)
        if both[host].contains(both[guest]):
            story = f"{guest} lies inside {host}, but {host} has degree {score(degrees[both[host]])}, not 1."
        else:
            story = "Neither solution lies inside the other."
        return self.show(both, both, f"{story} Both stay.")


class VanishLab(OperatorLab):
    """Drag an interval, and see that it vanishes only if every one of its samples is dominated."""

    problem = scenes.WAVES
    window = (-4.0, 6.0)

    def make_controls(self) -> controls.Controls:
        return self.with_cross({"A": controls.span("A", *self.window, (0, 3))})

    def make_guess(self) -> Choice:
        return Choice(
            "All of A's samples are dominated, and it vanishes. Stretch it to [0, 4.05], so that just one "
            "sample is good. Does it still vanish?",
            ["yes", "no"],
            "no",
            "That sample may be the only trace of a region, so one is enough to stay.",
            reasons={"yes": "A low degree is not enough: it must be exactly −1."},
            case={"A": (0, 4.05)},
            task="Drag A's right end just into the right-hand band.",
            tried=lambda v: -1 < self.degree_of(solution_of(v.A)) < 0,
        )

    def draw(self, v: Values) -> str:
        a = solution_of(v.A)
        degree = self.degree_of(a)
        _, dominated = self.evidence(a)
        story = (
            f"Dominated samples of A: {dominated.sum()} of {len(dominated)}. Its degree is {score(degree)}."
        )
        if vanish(a, degree):
            return self.show({"A": a}, {}, f"{story} It vanishes.")
        return self.show({"A": a}, {"A": a}, f"{story} One good sample is enough to stay.")
