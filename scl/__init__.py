"""Read, check and build SCL, and configure devices from it."""
