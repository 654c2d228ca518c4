"""Selection, crossover and mutation acting on a population vector."""

import numpy as np

from moo_teach import display
from moo_teach.dominance import nondominated
from moo_teach.epsilon import genetic
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLACK, BLUE, GREEN, RED, label, strokes

SHAPE = (4, 4)
GENES = np.array(list(np.ndindex(SHAPE)))
F = np.column_stack([((GENES - corner) ** 2).sum(axis=1) for corner in ([0, 0], [2, 0])])
MINIMAL = nondominated(F)
MEMBERS = [3, 3, 6, 6, 13, 13, 15, 15]
START = genetic.population_vector(MEMBERS, len(GENES))
STAGES = ["The population vector p", "After selection", "After crossover", "After mutation, which is G(p)"]


class GeneticLab(Lab):
    """The exact chances for one child, after each of selection, crossover and mutation."""

    def make_controls(self) -> controls.Controls:
        return {
            "stage": controls.counter("operators applied", 0, 3, 0),
            "crossover": controls.slider("crossover rate", 0, 1, 0.05, 0.9),
            "mutation": controls.stops("mutation rate μ", [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0], 0.1),
            "generation": controls.counter("earlier generations", 0, 12, 0),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "No member has gene 2 equal to 0. Which operator can bring in the three minimal individuals?",
            ["selection", "crossover", "mutation"],
            "mutation",
            "Only mutation can give a gene a value that no member has.",
            reasons={
                "selection": "Selection only changes the shares of the members that are there.",
                "crossover": "Crossover makes new pairs, but from the parents' own values.",
            },
            case={"stage": 3},
            task="Apply the operators one at a time.",
        )

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2, width_ratios=[2, 3])
        label(self.left, "Shares as areas", "gene 1", "gene 2")
        label(self.right, "Shares on a log scale", "individual, by its two genes", "share")
        self.left.set(xlim=(-0.6, 3.6), ylim=(-0.6, 3.6), xticks=range(4), yticks=range(4), aspect="equal")
        self.left.plot(*GENES.T, "+", color=BLACK)
        self.left.plot(*GENES[MINIMAL].T, "o", color=GREEN, ms=26, mfc="none", mew=2)
        self.left.plot([], [], "o", color=GREEN, ms=11, mfc="none", mew=2, label="minimal")
        self.right.set(yscale="log", ylim=(2e-6, 1.5), xlim=(-0.7, 15.7), xticks=range(16))
        self.right.set_xticklabels([f"{first}{second}" for first, second in GENES])
        self.right.minorticks_off()

    def draw(self, v: Values) -> str:
        p = START
        c = self.canvas
        for _ in range(v.generation):
            p = genetic.heuristic(p / p.sum(), F, SHAPE, v.crossover, v.mutation)
        p = p / p.sum()
        p = genetic.selection(p, F) if v.stage >= 1 else p
        p = genetic.crossover(p, SHAPE, v.crossover) if v.stage >= 2 else p
        p = genetic.mutation(p, SHAPE, v.mutation) if v.stage >= 3 else p
        half = 0.55 * np.sqrt(p)[:, None]
        beta = float(genetic.mutation_floor(SHAPE, v.mutation))
        c.boxes(self.left, "share", GENES - half, GENES + half, facecolor=BLUE, lw=0)
        c.line(
            self.right,
            "_bars",
            *strokes(1e-7, np.maximum(p, 1e-7), np.arange(16.0))[::-1],
            color=BLUE,
            lw=14,
            solid_capstyle="butt",
        )
        if not self.revealed:
            return f"{STAGES[v.stage]}: {(p > 0).sum()} of the 16 individuals have a positive share."
        c.line(self.right, "floor β", [-1, 16], [beta, beta], "--", color=RED, lw=2)
        floor = "so none is below" if v.stage == 3 else "and only mutation promises at least"
        return (
            f"{STAGES[v.stage]}: {(p > 0).sum()} of the 16 individuals have a positive share, and the "
            f"three minimal ones hold {p[MINIMAL].sum():.1%} together. The smallest share is "
            f"{p.min():.3g}, {floor} β = (μ/4)² = {display.rounded_down(beta, 3)}."
        )
