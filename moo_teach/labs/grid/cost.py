"""Evaluations against ε for the three certified methods, as the number of variables grows."""

import math

from moo_teach import display, problems
from moo_teach.epsilon.plan import plan
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.methods import solve
from moo_teach.plots import BLACK, BLUE, GREY, ORANGE, RED, label

EPSILONS = [0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5]
BUDGET = 200_000
FINISHED: dict[int, tuple[list[int], list[int], list[int], bool]] = {}  # by the number of variables


def costs(variables: int) -> tuple[list[int], list[int], list[int], bool]:
    """The grid methods' costs are calculated. Branch and bound is run, for ever smaller ε while it fits.

    The flag says whether it was stopped before that.
    """
    if variables in FINISHED:
        return FINISHED[variables]
    problem = problems.fon(variables)
    K = math.sqrt(2 * variables / math.e)
    random, exhaustive = (
        [plan(problem, e, method, lipschitz=K).evaluations for e in EPSILONS]
        for method in ("random", "exhaustive")
    )
    adaptive: list[int] = []
    for epsilon in reversed(EPSILONS):
        if (
            result := solve(
                problem, epsilon, "branch_and_bound", budget=BUDGET, without="haste", progress=False
            )
        ).stopped != "finished":
            break
        adaptive.insert(0, result.evaluations)
    if result.stopped == "interrupted":
        return random, exhaustive, adaptive, True
    return FINISHED.setdefault(variables, (random, exhaustive, adaptive, False))


class CostLab(Lab):
    """What a certificate costs by each of three methods, as ε shrinks and the variables grow in number."""

    slow = ("variables",)
    keeps_partial = True

    def make_controls(self) -> controls.Controls:
        return {
            "epsilon": controls.stops("ε", EPSILONS, 0.05),
            "variables": controls.counter("variables", 1, 10, 3),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "A grid's cost multiplies with every further variable. Does branch and bound escape that on FON?",
            ["it escapes", "it only softens it"],
            "it only softens it",
            "Its line stays far below the grids' lines, but it climbs with each variable too.",
            reasons={"it escapes": "Halving every side of a box once makes 2ⁿ boxes."},
            case={"variables": 6, "epsilon": 0.1},
            task="Raise the number of variables to 6, and watch the blue line.",
            tried=lambda v: v.variables >= 6,
        )

    def compute(self, v: Values) -> None:
        self.random, self.exhaustive, self.adaptive, self.interrupted = costs(v.variables)

    def backdrop(self, v: Values) -> None:
        self.ax = ax = self.canvas.figure.subplots()
        label(
            ax,
            f"The cost of a certificate on FON with {display.count(v.variables, 'variable')}",
            "ε",
            "evaluations",
        )
        ax.loglog(EPSILONS, list(map(float, self.random)), "^--", color=RED, label="Algorithm 1")
        ax.loglog(EPSILONS, list(map(float, self.exhaustive)), "s-.", color=ORANGE, label="exhaustive search")
        shown = self.adaptive if self.predicted else []
        ax.loglog(
            EPSILONS[len(EPSILONS) - len(shown) :],
            shown,
            "o-",
            color=BLUE,
            lw=2,
            label="branch and bound",
        )
        ax.axhline(25_000, color=GREY, lw=1, label="a usual NSGA-II run, with no certificate")
        ax.set_xticks(EPSILONS, map(str, EPSILONS))
        ax.minorticks_off()

    def draw(self, v: Values) -> str:
        i = EPSILONS.index(v.epsilon) - len(EPSILONS)
        self.canvas.line(self.ax, "_now", [v.epsilon] * 2, self.ax.get_ylim(), ":", color=BLACK, lw=2)
        adaptive = (
            f"took {self.adaptive[i]:,}"
            if -i <= len(self.adaptive)
            else "was stopped before it had finished at this ε"
            if self.interrupted
            else f"did not finish within this lab's budget of {BUDGET:,}"
        )
        grids = (
            f"At ε = {v.epsilon:g}, Algorithm 1 needs {display.count(self.random[i])} evaluations and "
            f"exhaustive search {display.count(self.exhaustive[i])}."
        )
        return f"{grids} Branch and bound {adaptive}." if self.predicted else grids
