"""From records to tables, statistics and plots."""
