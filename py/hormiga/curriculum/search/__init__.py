"""The default curriculum solver."""
