"""Where a relay's settings lie in SCL, for writing and for reading alike."""
