"""A day in progress. Locks, finished stops and the time become plain fields of the problem, which any solver keeps."""
