"""Fits of growth, maturation, mortality and fecundity."""
