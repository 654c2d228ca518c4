"""Objectives that are known only by their values: `box.py` states them, and `function.py` calls them."""
