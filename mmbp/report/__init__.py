"""From records to tables, statistics, plots and checks."""
