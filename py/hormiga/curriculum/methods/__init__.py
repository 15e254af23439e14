"""The published methods for curricula."""
