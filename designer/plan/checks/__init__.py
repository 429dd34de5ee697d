"""What a designer should know about a floor plan before trusting its figures."""
