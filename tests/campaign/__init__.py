"""A campaign of random shots that hunts for wrong decisions: `make campaign`."""
