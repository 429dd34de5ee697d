"""The racks that are left standing, and what they are made of."""
