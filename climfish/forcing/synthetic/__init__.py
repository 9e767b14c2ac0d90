"""Made-up weather for the Nordic countries."""
