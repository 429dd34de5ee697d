"""Changes to racks that already stand, which leave nearly every bay where it is."""
