"""Balanced academic curricula: the problem, its checker, its metrics and its solvers."""
