"""The open design: its state, its edits, its files and the work that follows it."""
