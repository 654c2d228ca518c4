"""ε-efficient points from a grid. Equation numbers refer to Rahmo and Studniarski,
"Generating Epsilon-Efficient Solutions in Multiobjective Optimization by Genetic Algorithm".

Read `grid.py`, `stopping.py` and `algorithm_1.py` first. `search.py` is the fast form of the last, and
`claim.py` says what a run has proved.
"""
