"""NSGA-II's answer, audited."""

from moo_teach import display
from moo_teach.bridge import nsga2
from moo_teach.certify.audit import audit
from moo_teach.labs import controls, scenes
from moo_teach.labs.base import Lab, Values
from moo_teach.labs.guess import Choice
from moo_teach.plots import BLACK, BLUE, GREY, RED, draw_brackets, label


class AuditLab(Lab):
    """Audit the points of NSGA-II: prove how far each is from being Pareto-optimal. It needs pymoo."""

    slow = ("problem", "generations")

    def make_controls(self) -> controls.Controls:
        return {
            "epsilon": controls.stops("ε", [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0], 0.02),
            "generations": controls.stops("generations", [3, 10, 30, 100], 10),
            "problem": controls.menu("problem", ["FON", "POL", "Kursawe"]),
        }

    def make_guess(self) -> Choice:
        return Choice(
            "NSGA-II's points do not dominate one another. Does that make them Pareto-optimal?",
            ["yes", "no"],
            "no",
            "The audit compares them with every x in the box, and each cross is proved to be beaten.",
            reasons={"yes": "They have only been compared with one another."},
            case={},
            task="Press Reveal to audit them.",
        )

    def compute(self, v: Values) -> None:
        problem = scenes.named(v.problem)
        X = nsga2(problem, 40, v.generations, seed=0)
        report = audit(problem, X, tolerance=0.003 if v.problem == "FON" else 0.02)
        self.F = problem.evaluate(X)
        self.lower = report.lower
        self.upper = report.upper

    def backdrop(self, v: Values) -> None:
        self.left, self.right = self.canvas.figure.subplots(1, 2)
        scenes.front(self.left, v.problem, margin=0.2)
        label(
            self.right,
            "Proved brackets on the gap",
            "NSGA-II's points, best first",
            "gain in both objectives",
        )
        if not self.revealed:
            for line in list(self.left.lines):
                line.remove()
            return scenes.veil(self.right)
        draw_brackets(self.right, self.lower, self.upper, BLACK)
        self.right.set(yscale="log", ylim=(1e-3, 10))
        self.right.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
        self.right.minorticks_off()

    def draw(self, v: Values) -> str:
        if not self.revealed:
            self.canvas.line(self.left, "NSGA-II's points", *self.F.T, "o", color=BLACK)
            return f"NSGA-II returns {len(self.F)} points at generation {v.generations}."
        c = self.canvas
        good = self.upper < v.epsilon
        bad = self.lower > v.epsilon
        c.line(self.left, "proved ε-efficient", *self.F[good].T, "o", color=BLUE)
        c.line(self.left, "proved not", *self.F[bad].T, "x", color=RED, ms=8, mew=2)
        c.line(self.left, "undecided", *self.F[~good & ~bad].T, "s", color=GREY, mfc="none")
        c.line(self.right, "ε", self.right.get_xlim(), [v.epsilon] * 2, "--", color=RED)
        return (
            f"NSGA-II, with a population of 40, returns {len(self.F)} points at generation {v.generations}. "
            f"At ε = {v.epsilon:g}, proved ε-efficient: {good.sum()}; proved not: {bad.sum()}; undecided: "
            f"{(~good & ~bad).sum()}. The worst can be improved in both objectives by between "
            f"{display.rounded_down(self.lower.max(), 2)} and {display.rounded_up(self.upper.max(), 2)}."
        )
