"""Which design is best, and why."""
