"""ε-efficient points. Equation numbers refer to Rahmo and Studniarski,
"Generating Epsilon-Efficient Solutions in Multiobjective Optimization by Genetic Algorithm".
"""
