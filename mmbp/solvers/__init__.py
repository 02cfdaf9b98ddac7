"""The solvers, and the context through which they offer bisections and bounds."""
