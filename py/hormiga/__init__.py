"""Hormiga: delivery routes and balanced curricula."""
