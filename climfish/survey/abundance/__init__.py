"""Fits and indices of how many fish there are."""
