"""Lanes that hold a short list of edges: the fastest way to price the classic rules."""
