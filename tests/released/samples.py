"""One of every kind that can be pickled. `python -m tests.released.samples` saves them for this release."""

import gzip
import pickle
from pathlib import Path

import numpy as np
import sympy as sp

import moo_teach as mt

HERE = Path(__file__).parent


def samples():
    x, i, y = sp.Symbol("x"), sp.Symbol("i"), sp.IndexedBase("y")
    kinked = sp.Piecewise((sp.Abs(x) * 0.5, (x > 0) & (x < sp.pi)), (sp.Max(x, sp.E), True))
    beam = mt.Problem(
        ["A L", "1/A"], {"d": (1, 4), "L": (1, 2)}, [False, True], labels=["mass", "sag"],
        where={"A": "pi d^2/4"}, constraints="1 <= L d < 5", integers="d",
    )  # fmt: skip
    shares = mt.Problem(["a^2", "b"], {"a": (0, None), "b": (0, None)}, constraints="a + b = 1")
    sch = mt.problems.cpos_example(1)
    box = mt.BlackBox(np.cos, {"x": (0, 2), "y": (0, 1)}, [True, False])
    return {
        "text": beam,
        "sympy": mt.Problem(
            [kinked, sp.Sum(y[i] ** 2, (i, 1, 2))],
            {x: (1, 2), "y1": (0, 1), "y2": (0, 1)},
            constraints=x <= 1.5,
        ),
        "known": sch,
        "plan": mt.plan(sch, 5),
        **{
            method: mt.solve(sch, 9, method, population=4, seed=0)
            for method in ("random", "exhaustive", "genetic")
        },
        "branch_and_bound": mt.solve(beam, 2, "branch_and_bound", without="haste"),
        "lipschitz": mt.lipschitz_bounds(mt.Problem("abs(x) + e^x", {"x": (-1, 1)}), rtol=0.1)[0],
        "front": mt.pareto_front(shares, "30%", progress=False),
        "sets": mt.Problem(
            "S[k, 2] d", {"k": (1, 2), "d": {0.5, 3}}, where={"S": [[1, 2], [3, 4]]}, integers="k"
        ),
        "table": mt.Table({"name": ["A", "B"], "a": [1, 2], "b": [1, 3]}, minimize="a", maximize="b"),
        "black box": mt.solve(box, 0.6, population=2, lipschitz=1, seed=0),
        "audit": mt.audit(sch, [3]),
        "boxes": mt.pareto_boxes(sch, 1),
        "cpos": mt.cpos(sch, population=2, samples=5, max_generations=2, seed=0),
    }


def facts(thing):
    """What a user can see of it, as plain data."""
    seen = [repr(thing)]
    if isinstance(thing, mt.Problem):
        seen += [
            thing.evaluate(thing.upper).round(9).tolist(),
            thing.feasible(thing.upper).tolist(),
            thing.labels,
        ]
    seen += [getattr(thing, name).tolist() for name in ("X", "F", "low", "witness") if hasattr(thing, name)]
    history = getattr(thing, "history", ())
    if hasattr(history, "archive"):
        return [*seen, history.archive(1).tolist(), history.population(1).tolist()]
    if hasattr(history, "events"):
        return [*seen, [(event.operator, event.samples.tolist()) for event in history.events]]
    return [*seen, [step.boxes.low.tolist() for step in history], str(getattr(thing, "gradient", ""))]


if __name__ == "__main__":
    with (HERE / f"pickles-{mt.__version__}.gz").open("xb") as file:
        file.write(
            gzip.compress(pickle.dumps({name: (thing, facts(thing)) for name, thing in samples().items()}))
        )
