"""Runs suites of instances on Hormiga and its peers, keeps the results, and reports them."""
