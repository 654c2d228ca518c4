"""Read formulas as people type them. The text is parsed by our own grammar and is never executed.

`tokens.py` cuts the text up, `parser.py` builds a SymPy formula, `names.py` spells out sums and named parts,
and `statement.py` puts the pieces of a problem together.
"""

from moo_teach.formula.parser import read_formula

__all__ = ["read_formula"]
