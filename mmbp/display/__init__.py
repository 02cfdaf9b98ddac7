"""What answers and reports share: escaping of names, the words for a problem, and the look of plots."""
