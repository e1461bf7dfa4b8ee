"""A line's impedances, from what both of its ends measured during faults."""
