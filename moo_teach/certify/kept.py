"""The names that lesson 10 of version 0.2 shows. They live in `incumbents.py`."""

from moo_teach.certify.incumbents import Incumbents as Kept
from moo_teach.certify.incumbents import no_incumbents as nothing_kept
from moo_teach.certify.incumbents import with_candidates as compete

__all__ = ["Kept", "compete", "nothing_kept"]
