"""From a SymPy formula to numbers, enclosures and proofs about it. Not a public interface."""
