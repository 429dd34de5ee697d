"""The full-screen training view."""
