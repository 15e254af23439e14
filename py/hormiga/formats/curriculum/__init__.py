"""Curricula and their plans as files."""
