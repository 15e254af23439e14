"""Batch runs, their statistics, and the catalogue of public benchmarks."""
