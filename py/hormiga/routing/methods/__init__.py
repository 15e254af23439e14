"""The published routing methods."""
