"""Batch runs and their statistics, and the public benchmarks to run them on."""
