"""Students' copies of lesson 10 import these two names from here. They live in `moo_teach.certify`."""

from moo_teach.certify import covered, generations

__all__ = ["covered", "generations"]
