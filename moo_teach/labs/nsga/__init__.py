"""The labs of lesson 15: NSGA-II from the inside."""
