"""A spike that sampling misses and interval arithmetic does not."""

import numpy as np

from moo_teach import display
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.lipschitz import lipschitz_bounds, sampled_lipschitz_estimate
from moo_teach.plots import BLACK, BLUE, ORANGE, RED, label
from moo_teach.problem import Problem

SAMPLES = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000]
WIDTH = 1e-3  # of the spike's foot, as the lab opens


class SpikeLab(Lab):
    """A narrow spike, which random samples miss and interval arithmetic does not."""

    slow = ("width",)

    def make_controls(self) -> controls.Controls:
        return {
            "samples": controls.stops("samples", SAMPLES, 10),
            "width": controls.stops("spike width", [1e-6, 1e-5, 1e-4, 1e-3, 1e-2], WIDTH),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "The spike is 0.001 wide, on a line of length 1. On average, how many samples until one hits it?",
            ["30", "1,000", "1,000,000"],
            "1,000",
            "Each sample hits it with the chance 0.001. A single run, like this one, may be sooner or later.",
            reasons={
                "30": "A sample beside the spike sees nothing of it, however near it is.",
                "1,000,000": "By then about a thousand samples have hit it.",
            },
            case=lambda guess: {"samples": self.first_hit()},
            task="Add samples until the estimate jumps.",
        )

    def first_hit(self) -> int:
        """The fewest samples on the slider that hit the spike at its opening width."""
        hits = np.abs(self.x - 0.6) < WIDTH / 2
        return next(count for count in SAMPLES if hits[:count].any())

    def compute(self, v: Values) -> None:
        self.problem = Problem([f"x + max(0, 1 - 2 abs(x - 0.6)/{v.width})"], {"x": (0, 1)})
        self.bound = lipschitz_bounds(self.problem)[0]
        self.proved = self.bound.upper
        self.estimates = [sampled_lipschitz_estimate(self.problem, samples=n, seed=0)[0] for n in SAMPLES]
        self.x = np.random.default_rng(0).uniform(0, 1, max(SAMPLES))  # the same points as those estimates
        self.y = self.problem.evaluate(self.x)[:, 0]

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        x = np.sort(np.append(np.linspace(0, 1, 200), 0.6 + v.width * np.linspace(-4, 4, 41)))
        label(self.left, "A line with a spike", "x", "f(x)")
        label(self.right, "Estimate and proof", "samples", "K")
        self.left.plot(x, self.problem.evaluate(x), color=BLUE)
        self.right.set(xscale="log", yscale="log", xlim=(7, 70_000))
        self.right.axhline(self.proved, color=RED, ls="--", label="proved constant")
        self.right.set_ylim(0.5, 2 * self.proved)
        self.right.minorticks_off()

    def draw(self, v: Values) -> str:
        x = self.x[: v.samples]
        y = self.y[: v.samples]
        estimate = self.estimates[SAMPLES.index(v.samples)]
        shown = (np.arange(v.samples) < 1000) | (y > x)  # more would only overprint the line
        self.canvas.line(self.left, "samples", x[shown], y[shown], ".", color=BLACK, ms=5)
        count = len(SAMPLES) if self.revealed else SAMPLES.index(v.samples) + 1
        if self.predicted:
            so_far = (SAMPLES[:count], self.estimates[:count])
            self.canvas.line(self.right, "steepest sample (an estimate)", *so_far, "s-", color=ORANGE)
        self.canvas.line(self.right, "_now", v.samples, estimate, "o", color=BLACK, ms=10)
        return (
            f"The steepest of {v.samples:,} random samples has slope {estimate:.0f}. Interval arithmetic "
            f"proves that no slope exceeds K = {display.rounded_up(self.proved)}, and finds a point "
            f"with a slope of at least {display.rounded_down(self.bound.lower)}."
        )
