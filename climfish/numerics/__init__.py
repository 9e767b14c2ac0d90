"""What compiled code stands on: compiling, maths and random numbers."""
