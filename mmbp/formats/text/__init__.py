"""From bytes to lines and numbers: encodings, numerals and truncation."""
