"""The window's parts for histories and location codes."""
