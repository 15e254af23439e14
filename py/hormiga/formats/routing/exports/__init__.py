"""A routing result for people and for other tools."""
