"""The numbers and rules of one run, checked and with their defaults filled in."""

from dataclasses import dataclass

from moo_teach import arguments
from moo_teach.cpos import operators
from moo_teach.cpos.rules import Rules
from moo_teach.cpos.solution import Solution
from moo_teach.errors import MooTeachError
from moo_teach.problem import AnyProblem, Problem, require_defined, require_plain_box

SELECTIONS = {"proportional": operators.proportional, "tournament": operators.tournament}
SIGMAS_IN_DOMAIN = 100  # the default σ is then the paper's 0.1 on its Example 1, whose domain is 10 long
RESOLUTIONS_IN_DOMAIN = 1e6  # ends are told apart to the six digits that a solution prints
RESOLUTIONS_IN_SIGMA = 100  # so that a mutation is seldom too small to count as a change


@dataclass(frozen=True)
class Settings:
    """What `cpos` was asked for. `density` is the number of samples for each unit of length."""

    problem: AnyProblem
    domain: Solution
    sigma: float
    density: float
    resolution: float
    mating_range: float
    selection: str
    rules: Rules


def domain_of(problem: AnyProblem) -> Solution:
    """The interval that the one variable ranges over."""
    require_defined(problem)
    require_plain_box(problem, "CPOS")
    if len(problem.variables) != 1:
        other = "solve(problem, epsilon)" if isinstance(problem, Problem) else "nsga2(box)"
        raise MooTeachError(
            f"CPOS evolves intervals of one variable, and this problem has {len(problem.variables)}. "
            f"Use {other}, which takes any number of variables."
        )
    return Solution(float(problem.lower[0]), float(problem.upper[0]))


def settings_for(
    problem: AnyProblem,
    sigma: float | None,
    rules: Rules,
    samples: int,
    selection: str = "proportional",
    mating_range: float | None = None,
    resolution: float | None = None,
) -> Settings:
    """Check the arguments of `cpos`, which describes them, and work out those that are None."""
    domain = domain_of(problem)
    width = domain.length or 1.0  # a fixed variable has no width to scale by
    if not isinstance(rules, Rules):
        raise MooTeachError("rules must be WORKING, ESSENTIAL, PRINTED or Rules(...), from moo_teach.cpos.")
    if not isinstance(selection, str) or selection not in SELECTIONS:
        raise MooTeachError(
            f"Unknown selection {arguments.shown(selection)}. Choose 'proportional' or 'tournament'."
        )
    if sigma is None:
        sigma = width / SIGMAS_IN_DOMAIN
    sigma = arguments.positive(sigma, "sigma")
    if mating_range is None:
        mating_range = sigma
    if resolution is None:
        resolution = min(width / RESOLUTIONS_IN_DOMAIN, sigma / RESOLUTIONS_IN_SIGMA)
    return Settings(
        problem=problem,
        domain=domain,
        sigma=sigma,
        density=arguments.whole(samples, "samples") / width,
        resolution=arguments.positive(resolution, "resolution"),
        mating_range=arguments.positive(mating_range, "mating_range"),
        selection=selection,
        rules=rules,
    )
