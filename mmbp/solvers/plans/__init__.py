"""How `auto` and `sdp` combine the engine's methods on each kind of graph. Their thresholds are in `policy`."""
