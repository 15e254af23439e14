"""The search for problems that are one plain symmetric tour."""
