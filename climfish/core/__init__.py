"""What every stage shares: errors, notes, constants, cubes and their variables."""
