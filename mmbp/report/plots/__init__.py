"""Each module draws one plot of the results; `gallery` saves them."""
