"""Branch and bound: one queue of open nodes, and a tree each for dense, narrow and wide graphs."""
