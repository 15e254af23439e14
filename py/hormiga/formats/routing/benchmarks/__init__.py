"""The formats of public routing benchmarks and of other solvers."""
