"""A controller that parks a cart: objectives that come from a simulation."""

import numpy as np

from moo_teach.arrays import Array
from moo_teach.dominance import nondominated
from moo_teach.labs import controls
from moo_teach.labs.base import Lab, Values
from moo_teach.plots import BLACK, BLUE, GREY, ORANGE, RED, label, padded

TICK = 0.05  # seconds
TICKS = 160
STRONGEST = 4  # newtons
MOST_TRIALS = 300  # that stay in the picture


def drive(pull: float, brake: float) -> tuple[Array, Array]:
    """The cart's distance from its place and the motor's force, at each tick. Lesson 15 has the same loop."""
    distance = 1.0
    speed = 0.0
    distances = []
    forces = []
    for _ in range(TICKS):
        wanted = pull * distance - brake * speed
        force = max(-STRONGEST, min(wanted, STRONGEST))
        speed += force * TICK
        distance -= speed * TICK
        distances.append(distance)
        forces.append(force)
    return np.array(distances), np.array(forces)


def objectives(distances: Array, forces: Array) -> tuple[float, float]:
    """The delay and the effort."""
    return float(np.abs(distances).sum() * TICK), float((forces**2).sum() * TICK)


class CartLab(Lab):
    """Tune the two gains of a controller by hand, for little delay and little effort."""

    def make_controls(self) -> controls.Controls:
        self.trials: dict[tuple[float, float], tuple[float, float]] = {}
        return {
            "pull": controls.slider("pull", 1, 10, 0.1, 5),
            "brake": controls.slider("brake", 1, 6, 0.1, 1),
        }

    def backdrop(self, v: Values) -> None:
        self.gains, self.ride, self.images = self.canvas.figure.subplots(1, 3, width_ratios=[2, 3, 3])
        label(self.gains, "Your gains", "pull", "brake")
        self.gains.set(xlim=padded([1, 10], 0.08), ylim=padded([1, 6], 0.08))
        label(self.ride, "The simulation", "time (s)")
        self.ride.set(xlim=(0, TICKS * TICK), ylim=(-1.1, 1.1))
        self.ride.axhline(0, color=GREY, lw=1)
        label(self.images, "Objective space", "delay", "effort, on a log scale")
        self.images.set(xlim=(0, 4.7), yscale="log", ylim=(0.07, 45))
        self.images.set_yticks([0.1, 1, 10], ["0.1", "1", "10"])
        self.images.minorticks_off()

    def draw(self, v: Values) -> str:
        c = self.canvas
        distances, forces = drive(v.pull, v.brake)
        delay, effort = objectives(distances, forces)
        self.trials[v.pull, v.brake] = (delay, effort)
        self.trials = dict(list(self.trials.items())[-MOST_TRIALS:])
        X = np.array(list(self.trials))
        F = np.array(list(self.trials.values()))
        is_best = nondominated(F)
        time = TICK * np.arange(1, TICKS + 1)
        area = np.column_stack([[0, *time, time[-1]], [0, *distances, 0]])
        c.shapes(self.ride, "distance (m)", [area], facecolor=BLUE + "33", edgecolor=BLUE, lw=2)
        c.line(self.ride, "force ÷ its limit", time, forces / STRONGEST, "--", color=ORANGE, lw=2)
        for ax, points, now in ((self.gains, X, (v.pull, v.brake)), (self.images, F, (delay, effort))):
            c.line(ax, "tried, dominated", *points[~is_best].T, "x", color=GREY, ms=5)
            c.line(ax, "your best so far", *points[is_best].T, "o", color=BLACK, ms=4)
            c.line(ax, "now", *now, "D", color=RED, mec=BLACK, ms=9)
        self.handle(self.gains, "the gains", "pull", "brake")
        overshoot = -distances.min()
        motion = f"overshoots by {overshoot:.2f} m" if overshoot >= 0.005 else "creeps up to its place"
        is_beaten = not is_best[list(self.trials).index((v.pull, v.brake))]
        verdict = "Another of your trials dominates" if is_beaten else "None of your other trials dominates"
        return (
            f"The cart {motion}. The delay, which is the blue area, is {delay:.2f}, and the effort is "
            f"{effort:.2f}. {verdict} this one."
        )
