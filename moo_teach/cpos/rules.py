"""Where we depart from the printed algorithm. Each departure has a switch."""

from dataclasses import dataclass, fields, replace


@dataclass(frozen=True, kw_only=True)
class Rules:
    """The departures from the CPOS paper that a run makes. Each is a switch, and is on by default.

    There are three presets. `PRINTED` follows the paper's text, and does not settle on an answer.
    `ESSENTIAL` adds the five repairs `split_all`, `keep_better`, `end_samples`, `tidy` and `rescue`.
    `WORKING` has every switch on, and is what `cpos` uses unless told otherwise. None of them guarantees
    that the Pareto set is found. The page docs/papers.md gives the reason for each switch.

    Parameters
    ----------
    end_samples : bool
        Sample both ends of an interval, and at least five points inside it.
    probes : bool
        Also compare samples with points close to the ends of the solutions of degree 1.
    rivals : bool
        Also search the other regions for a point that dominates such an end.
    scouts : bool
        Also compare samples with random points of the whole domain.
    keep_better : bool
        An offspring replaces its parent only if it has a higher degree, or the same degree and more length.
    shrink_sigma : bool
        An end mutates in smaller steps when a dominated point has been seen just beyond it.
    clip : bool
        A mutant that leaves the domain is cut back to it, rather than thrown away.
    split_all : bool
        Try to split every interval in each generation, rather than just one.
    aim_cuts : bool
        Cut at a point that has been seen to be dominated, rather than at a random one.
    tidy : bool
        Dominated points vanish, and anything inside a solution of degree 1 merges into it.
    rescue : bool
        A non-dominated sample becomes a new point, if dominated points separate it from every solution.
    spare_mixed : bool
        An interval vanishes only at degree −1. Read literally, the paper says "degree ≥ −1", which is true
        of every interval. So this switch is on even in `PRINTED`.

    Examples
    --------
    >>> from dataclasses import replace
    >>> from moo_teach.cpos import ESSENTIAL, WORKING, Rules
    >>> Rules() == WORKING, Rules(probes=False).probes
    (True, False)
    >>> replace(ESSENTIAL, rescue=False).keep_better
    True
    """

    end_samples: bool = True
    probes: bool = True
    rivals: bool = True
    scouts: bool = True
    keep_better: bool = True
    shrink_sigma: bool = True
    clip: bool = True
    split_all: bool = True
    aim_cuts: bool = True
    tidy: bool = True
    rescue: bool = True
    spare_mixed: bool = True


WORKING = Rules()
_ALL_OFF = Rules(**{switch.name: False for switch in fields(Rules)})
# As printed, except that vanishing is read as it must have been meant: literally, nothing would survive.
PRINTED = replace(_ALL_OFF, spare_mixed=True)
# The fewest departures with which it converges. The other switches are our extensions.
ESSENTIAL = replace(PRINTED, keep_better=True, split_all=True, tidy=True, end_samples=True, rescue=True)
