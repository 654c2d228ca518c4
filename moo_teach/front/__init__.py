"""`pareto_front`: the one call that picks a method, and turns a percentage into tolerances."""
