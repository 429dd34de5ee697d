"""Single locations and their codes."""
