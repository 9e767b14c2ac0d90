"""Fitting the lake model to a lake's own observations."""
