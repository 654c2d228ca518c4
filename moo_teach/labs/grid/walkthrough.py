"""The game of Proposition 4 twice more: to walk through the proof, and to break it."""

from moo_teach.labs import controls
from moo_teach.labs.base import Values
from moo_teach.labs.grid import marks
from moo_teach.labs.grid.game import f, true_constant
from moo_teach.labs.grid.proof import ProofLab
from moo_teach.labs.guess import Choice

STEPS = [
    "Take any minimal grid point x̄. All we know of it is that no grid point dominates it.",
    "Suppose that some x reached the red corner, as the hollow star has. That is no contradiction yet, "
    "since x need not be a grid point.",
    "But the grid is fine: the blue band, which reaches η to each side of x, always holds a grid point z.",
    "A short step from x to z makes a short step between their images, at most K times as long in each "
    "objective. That is the purple lead.",
    "The lead is shorter than Kη = ε in each objective. So z stays in the blue square, wherever x goes.",
    "The hollow star is an x in the red corner. Its whole square lies inside the dotted fence, so its z "
    "would dominate x̄. Step 1 forbids that, so there is no such x.",
]
INTO_THE_CORNER = 0.15  # how far beyond the corner's tip the supposed x is drawn


class ProofStepsLab(ProofLab):
    """The picture of Proposition 4's game, built up in the six steps of the proof."""

    playable = "step"
    pace = 5000

    def make_controls(self) -> controls.Controls:
        return {"step": controls.counter("steps shown", 1, len(STEPS), 1), **super().make_controls()}

    def make_guess(self) -> None:
        return None

    def steps_shown(self, v: Values) -> int:
        return int(v.step)

    def draw(self, v: Values) -> str:
        super().draw(v)
        ghost = f(self.game.minimal[v.bar - 1]) - v.epsilon - INTO_THE_CORNER
        if v.step == len(STEPS):
            self.canvas.boxes(
                self.right, "_ghost's square", ghost - v.epsilon, ghost + v.epsilon, **marks.REACH
            )
        if v.step >= 2:
            self.canvas.line(self.right, "_ghost", *ghost, **marks.GHOST)
        if true_constant() > v.K and v.step > 3:
            return (
                f"Step {v.step}, if K were valid: {STEPS[v.step - 1]} But it is too small, "
                "so a line can turn red."
            )
        return f"Step {v.step}. {STEPS[v.step - 1]}"


class CheatLab(ProofLab):
    """Proposition 4's game with a false Lipschitz constant. Win it, and see which step of the proof fails."""

    opening = {"K": 1, "rival": 3.35}

    def make_guess(self) -> Choice:
        return Choice(
            "With the false claim K = 1, which is the first step of the proof that can fail?",
            ["3: z is near", "4: Lipschitz", "6: z does not dominate"],
            "4: Lipschitz",
            "The objectives change faster than was claimed, so the lead snaps.",
            reasons={
                "3: z is near": "The grid was built to come within η of every x, whatever K is.",
                "6: z does not dominate": "That stays true, since x̄ really is minimal.",
            },
            case={"bar": 1, "rival": 0.8},
            task="Now win. You may have to move x̄ as well as the star.",
            tried=lambda v: self.game.wins(self.game.minimal[v.bar - 1], v.rival),
        )
