"""What is done to a problem before any search: prove a box for it, and eliminate its equalities.

Nothing here loses a feasible point. `box.py` finds the box, `elimination.py` solves the equalities, and
`reduction.py` holds the problem that is left, with the way back to the user's variables.
"""
