"""The names that lesson 10 of version 0.2 shows. They live in `enclosure.py`."""

from moo_teach.certify.enclosure import Enclosure as Look
from moo_teach.certify.enclosure import enclose_batch as look_at
from moo_teach.certify.enclosure import with_slopes

__all__ = ["Look", "look_at", "with_slopes"]
