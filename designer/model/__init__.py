"""What the user chose: the layout, its units, its limits and the edits on it."""
