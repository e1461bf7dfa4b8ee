"""What traffic holds and what is wrong with it, with no configuration needed."""
