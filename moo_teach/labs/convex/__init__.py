"""Linear and convex problems."""
