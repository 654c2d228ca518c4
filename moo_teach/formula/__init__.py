"""Read formulas as people type them. The text is parsed by our own grammar and is never executed."""

from moo_teach.formula.parser import read_formula

__all__ = ["read_formula"]
