"""Instances, what is asked of them, and the exact evaluation of answers."""
