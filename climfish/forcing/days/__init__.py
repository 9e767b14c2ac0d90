"""From any calendar and time step to standard days without gaps."""
