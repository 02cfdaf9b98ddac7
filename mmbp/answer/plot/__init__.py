"""A picture of one answer: `figure` sets a drawing of the parts beside the sums."""
