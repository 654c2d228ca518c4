"""Makes nbval compare what the course's files keep of a lab, which is its still picture and sentence."""

from moo_teach.labs.saved import needs_kernel


def pytest_itemcollected(item):
    if compare := getattr(item, "compare_outputs", None):
        item.compare_outputs = lambda fresh, *rest: compare([o for o in fresh if not needs_kernel(o)], *rest)
        # Some versions of SymPy print a denominator as ((a*b)), and others as (a*b).
        item.parent.sanitize_patterns[r"\(\(([^()]*)\)\)"] = r"(\1)"
