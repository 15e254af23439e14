"""One module for each format: bytes to a problem or a plan, and a result to bytes."""
