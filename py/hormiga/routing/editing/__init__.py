"""Changes that a person makes to a plan by hand."""
