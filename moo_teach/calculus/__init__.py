"""From a SymPy formula to numbers, enclosures and proofs about it. This is not a public interface.

An *enclosure* of a formula over a box is an interval that holds every value the formula takes there.
Read `arithmetic.py` first, then `program.py`, which runs a formula in that arithmetic.
"""
