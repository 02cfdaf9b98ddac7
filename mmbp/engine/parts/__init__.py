"""The mathematics for more than two parts. docs/methods/parts.md derives it."""
