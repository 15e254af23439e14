"""A file per rule: the `faults` that the checker finds in a plan, and the proofs that no plan can keep it."""
