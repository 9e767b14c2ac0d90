"""Reading users' files: text, YAML, tables and units, on disk or behind a URL."""
