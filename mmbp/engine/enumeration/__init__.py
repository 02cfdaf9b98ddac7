"""Visiting every answer."""
