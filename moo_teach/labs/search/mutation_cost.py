"""What a realistic mutation rate does to t_min."""

from moo_teach import display
from moo_teach.epsilon.genetic import mutation_floor
from moo_teach.epsilon.stopping import t_min
from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Number
from moo_teach.labs.handles import nearest
from moo_teach.plots import BLACK, BLUE, GREY, label

RATES = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0]
VALUES = 11  # for each gene, as on FON's coarsest grid


def stop_for(genes: int, rate: float) -> int:
    return t_min(VALUES**genes, 200, 0.99, mutation_floor([VALUES] * genes, rate))


class MutationCostLab(Lab):
    """How t_min grows as the mutation rate falls."""

    height = 3.0

    def make_controls(self) -> controls.Controls:
        return {
            "rate": controls.stops("mutation rate μ", RATES, 1.0),
            "genes": controls.counter("genes n", 1, 6, 3),
        }

    def make_guess(self) -> Number:
        return Number(
            "With three genes, how many times longer is t_min at μ = 0.01 than at μ = 1?",
            float(f"{stop_for(3, 0.01) / stop_for(3, 1.0):.1g}"),
            "That is rounded. t_min grows like 1/β, and β shrinks 100 times for each of the three genes.",
            reasons=self.why_not,
            case={"rate": 0.01},
            task="Drag the dot to μ = 0.01.",
        )

    def why_not(self, guess: float) -> str:
        if guess < 300:
            return "A factor of 100 is the price of one gene, and all three must be redrawn."
        if guess < 300_000:
            return "The three genes' factors multiply."
        return "That is more than three genes cost." if guess > 3_000_000 else ""

    def compute(self, v: Values) -> None:
        self.stops = {n: [stop_for(n, rate) for rate in RATES] for n in range(1, 7)}

    def backdrop(self, v: Values) -> None:
        self.ax = self.canvas.figure.subplots()
        label(
            self.ax,
            "t_min for r = 200 and δ = 0.99, with 11 values for each gene",
            "mutation rate μ",
            "t_min",
        )
        self.ax.set(xscale="log", yscale="log", xlim=(8e-4, 1.2), ylim=(0.3, 1e25))
        self.ax.minorticks_off()
        if not self.predicted:
            scenes.veil(self.ax, scenes.GUESS_FIRST)

    def draw(self, v: Values) -> str:
        c = self.canvas
        stops = self.stops[v.genes]
        now = stops[RATES.index(v.rate)]
        c.line(self.ax, "Algorithm 1", [8e-4, 1.2], [stops[-1]] * 2, "--", color=GREY, lw=2)
        if not self.predicted:
            return f"With {display.count(v.genes, 'gene')}, Algorithm 1 (μ = 1) needs t_min = {stops[-1]:,}."
        if self.revealed:
            c.line(self.ax, "genetic algorithm", RATES, list(map(float, stops)), color=BLUE, lw=2)
        c.line(self.ax, "_now", v.rate, float(now), "o", color=BLACK, ms=9)
        rates = [(rate, 1) for rate in RATES]
        self.handle(
            self.ax, "μ", v.rate, float(now), lambda x, y: {"rate": RATES[nearest(self.ax, rates, x, 1)]}, "x"
        )
        beta = display.rounded_down(float(mutation_floor([VALUES] * v.genes, v.rate)), 2)
        return (
            f"With {display.count(v.genes, 'gene')} the grid has {VALUES**v.genes:,} points. At μ = "
            f"{v.rate:g} the floor is β = {beta} and "
            f"t_min = {display.count(now)}. Algorithm 1, which is μ = 1, needs {stops[-1]:,}."
        )
