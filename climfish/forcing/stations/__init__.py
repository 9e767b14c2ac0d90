"""Weather from tables: a station's record, or another lake model's forcing."""
