"""Linear and convex problems: close in on the front from both sides, with points and supporting planes.

Read `plain.py` first. `recognise.py` proves convexity from the formulas, `relaxation.py` proves planes, and
`search.py` is the full loop. SciPy, in `proposals.py`, only suggests points and multipliers. A wrong or
failed suggestion can cost time, but never truth. Run it all through `pareto_front`.
"""
