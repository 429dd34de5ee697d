"""Buildings filled with racks."""
