"""Makes nbval compare what the course's files keep of a lab, which is its still picture and sentence."""

from moo_teach.labs.saved import needs_kernel

# Outputs that differ between machines, and what each is replaced by before it is compared.
VARYING = {
    # Some versions of SymPy print a denominator as ((a*b)), and others as (a*b).
    r"\(\(([^()]*)\)\)": r"(\1)",
    # SciPy's solver takes other steps with another processor, or another number of threads.
    r"(supporting planes, and it took) \d{3} (evaluations)": r"\1 some hundred \2",
    # With one seed, pymoo's run still depends on the processor.
    r"(NSGA-II returns) \d\d (points)": r"\1 some \2",
    r"(NSGA-II misses the front by) 0\.[01]\d": r"\1 less than 0.2",
}


def pytest_itemcollected(item):
    if compare := getattr(item, "compare_outputs", None):
        item.compare_outputs = lambda fresh, *rest: compare([o for o in fresh if not needs_kernel(o)], *rest)
        item.parent.sanitize_patterns.update(VARYING)
