"""NSGA-II, written plainly for lesson 15. `moo_teach.nsga2` runs pymoo's, which also takes constraints."""
