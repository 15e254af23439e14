"""Bytes as lines, tokens and JSON records that know their place in the file."""
