"""The paper's mixed integer model, and the four libraries that solve it."""
