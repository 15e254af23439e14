"""From a map's roads to the quickest way between places.

An edge is a stretch of one way between two junctions. A link is an edge in one direction: link `2 * edge` runs along
the way, and `2 * edge + 1` against it. Routes are found over states, joined by turns. A state is a link; a link in the
middle of a restriction over several ways has a further state for those who have begun the restricted move.
"""
