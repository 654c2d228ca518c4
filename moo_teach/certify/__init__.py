"""Branch and bound, which proves its claims on boxes and needs neither a grid nor a Lipschitz constant.

Read `plain.py` first: it is the whole idea in one loop. `discard.py` gives each reason for which a box can
go, and `search.py` is the fast loop. Run them through `solve`, `audit` and `pareto_boxes`.
The names here are for lessons to show.
"""

from moo_teach.certify import discard, plain
from moo_teach.renamed import with_old_keywords

covered = with_old_keywords(discard.covered, floors="lower_bounds", kept="incumbents")
cut_off = with_old_keywords(discard.cut_off, look="enclosure", kept="incumbents")
flatten = with_old_keywords(discard.flatten, look="enclosure")
infeasible = with_old_keywords(discard.infeasible, look="enclosure")
generations = plain.generations

__all__ = ["covered", "cut_off", "flatten", "generations", "infeasible"]
