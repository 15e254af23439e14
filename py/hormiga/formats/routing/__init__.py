"""Routing problems and plans as files."""
