"""How a storage policy shares the moves among the racks."""
