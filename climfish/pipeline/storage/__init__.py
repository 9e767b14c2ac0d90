"""A run's folder, and stores that are whole or do not open."""
