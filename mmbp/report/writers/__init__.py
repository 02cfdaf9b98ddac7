"""Each module writes tables in one format, and escapes every piece of text on the way."""
