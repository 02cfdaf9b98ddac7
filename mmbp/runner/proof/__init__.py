"""A proof as the runner holds it: its leaves in a ledger, that ledger as a certificate, and its work on a cluster."""
