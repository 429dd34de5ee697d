"""Floor plans described as plain shapes, for the screen and for exports."""
