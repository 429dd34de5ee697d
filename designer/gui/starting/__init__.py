"""Ways to begin: the offers at the first start, the examples and dropped files."""
