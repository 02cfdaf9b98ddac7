"""What a run tells of its proof, so that the runner can keep a certificate, resume it, and share out its leaves."""
