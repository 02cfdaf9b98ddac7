"""What compiled code rests on: compiling and its cache, vector lanes, and the adjacency lists."""
