"""Builds the static site, and sets up the tools that building and testing need."""
