"""What every ant colony shares, whatever its ants build: pheromone rules, their settings and the main loop."""
