"""The experiment of the paper: its sizes, our generator, and its published figures."""
