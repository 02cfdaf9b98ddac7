"""The linear bound, with the inequalities of odd cycles priced in. It needs no matrix, so it suits any size."""
