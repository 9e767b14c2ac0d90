"""The winter index of the North Atlantic Oscillation."""
