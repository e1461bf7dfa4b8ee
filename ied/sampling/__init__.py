"""From Sampled Values to one row of primary values per instant, and the memory of them."""
