"""The named solvers, the plans that they follow, and the registry that loads them."""
