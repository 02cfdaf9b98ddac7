"""What answers and reports share: escaping of names, and the look of plots."""
