"""Work shared out among the machine's processor cores."""
