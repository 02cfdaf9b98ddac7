"""Each module turns results into one kind of table."""
