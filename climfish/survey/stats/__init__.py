"""What the fits share: their inputs, their methods and their result."""
