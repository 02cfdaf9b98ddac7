"""Checks on stored results: `verify` and `compare`."""
