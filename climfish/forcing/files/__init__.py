"""Gridded climate files: finding them, and what they hold where."""
