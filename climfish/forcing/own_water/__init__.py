"""Users' own water temperatures, which take the place of the lake model's."""
