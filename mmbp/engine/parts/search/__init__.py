"""The search for more than two parts: annealing on several levels of clusters, inside the usual rounds."""
