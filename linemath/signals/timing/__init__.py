"""When things happen in a record: a fault's inception, its steady window and its clearing."""
