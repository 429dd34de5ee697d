"""The side docks."""
