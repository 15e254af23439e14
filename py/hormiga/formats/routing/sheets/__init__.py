"""A dispatcher's sheets: stops, vehicles, matrices and plans."""
