"""What a run will make, found before anything is computed."""
