"""What the workbench says of a problem before it is run: how it was read, and what a method would cost."""

import html

from moo_teach import display
from moo_teach.cpos.loop import domain_of
from moo_teach.epsilon.plan import GRID_METHODS, plan, refuse_if_too_large
from moo_teach.errors import MooTeachError
from moo_teach.front.call import PLANES, choice_of_method
from moo_teach.labs.workbench.draft import AUTOMATIC
from moo_teach.labs.workbench.request import BUDGET, Request
from moo_teach.problem import Problem, objective_names

LONGEST_SHOWN = 1500  # characters of LaTeX in one gradient


def folded(summary: str, body: str) -> str:
    return f'<details><summary style="cursor: pointer">{summary}</summary>{body}</details>'


def as_read(problem: Problem) -> str:
    lines = [problem._repr_latex_()]
    for number, gradient in enumerate(problem.gradients, 1):
        text = r",\; ".join(map(display.latex, gradient))
        if len(text) <= LONGEST_SHOWN:
            lines.append(rf"$\nabla f_{{{number}}} = \left({text}\right)$")
        else:
            lines.append(f"∇f{number} is too long to show.")
    return folded("The problem as it was read, and its gradients", "<br>".join(map(html.escape, lines)))


def cost(problem: Problem, request: Request) -> str:
    if request.method == "cpos":
        domain_of(problem)
        return "CPOS ignores ε, proves nothing, and runs for at most 1,000 generations."
    if request.method == AUTOMATIC:
        method, reason = choice_of_method(problem, request.epsilon)
        growth = "slowly" if method == PLANES else "steeply"
        return (
            f"it will use {method.replace('_', ' ')}, because {reason}. "
            f"The cost grows {growth} with the number of variables, here {len(problem.variables)}. "
            f"It is not known in advance, but is at most {BUDGET:,} evaluations."
        )
    epsilon = request.numbers()
    if request.method in GRID_METHODS:
        design = plan(problem, epsilon, request.method)
        refuse_if_too_large(design, design.iterations, BUDGET, problem)
        return (
            f"{design}. With constraints, a grid guarantees nothing." if request.constraints else f"{design}."
        )
    objective_names(problem).positive(epsilon, "epsilon")
    adapts = f"branch and bound adapts, and stops by {BUDGET:,} evaluations at the latest."
    if problem.constraints or problem.integers:
        return adapts
    try:
        return f"{adapts} Exhaustive search would need: {plan(problem, epsilon, 'exhaustive')}."
    except MooTeachError:
        return (
            f"{adapts} The grid methods do not apply: they need intervals, and a proved Lipschitz constant."
        )
