"""Tables as spreadsheets save them: `reading.py` finds the cells, and `numbers.py` reads their values."""
