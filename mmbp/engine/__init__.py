"""The mathematics: the search, the bounds and the trees. It knows no solver names and no settings."""
