"""The default routing solver."""
