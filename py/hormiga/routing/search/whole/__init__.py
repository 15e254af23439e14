"""Lanes that hold whole routes, for rules under which one visit bears on the rest of its route."""
