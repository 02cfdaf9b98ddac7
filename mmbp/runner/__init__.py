"""Plan a campaign, supervise its runs, and store their records."""
