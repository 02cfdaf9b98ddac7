"""One run as an answer for a person: in words, as JSON or CSV, live, and drawn."""
