"""Changes to try, and what each one saves."""
