"""The built-in lake model, in plain arrays."""
