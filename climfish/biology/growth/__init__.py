"""The models of growth, one to a file."""
