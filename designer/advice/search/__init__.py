"""The best design of each family, and the best places for cross aisles."""
