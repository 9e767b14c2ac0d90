"""What the two engines share: the annual cycle, its inputs and tallies, and broadcasting."""
