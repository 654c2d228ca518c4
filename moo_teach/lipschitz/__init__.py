"""Lipschitz constants from symbolic gradients.

On a box, the smallest constant of a continuous, piecewise smooth f is the largest *steepness* of f: the size
of its gradient, measured in the dual of the norm of distances. Branch and bound brackets that maximum.
Read `plain.py` first. `search.py` is the same idea, made fast and safe at kinks.
"""

from moo_teach.lipschitz.bounds import LipschitzBound, lipschitz_bounds
from moo_teach.lipschitz.estimates import paper_lipschitz_recipe, sampled_lipschitz_estimate
from moo_teach.lipschitz.search import Round

__all__ = [
    "LipschitzBound",
    "Round",
    "lipschitz_bounds",
    "paper_lipschitz_recipe",
    "sampled_lipschitz_estimate",
]
