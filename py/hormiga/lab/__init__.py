"""Batch runs and their statistics."""
