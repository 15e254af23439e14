"""OpenStreetMap's file formats, read a group of elements at a time."""
