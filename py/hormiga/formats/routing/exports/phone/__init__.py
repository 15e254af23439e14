"""A driver's own sheet for a phone, as a file or a link, and the ticks that come back from it."""
