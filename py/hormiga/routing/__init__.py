"""Vehicle routing: one problem type, its checker and its solvers."""
