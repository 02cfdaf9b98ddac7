"""How `auto` combines the methods for more than two parts. Their thresholds are in `parts_policy`."""
