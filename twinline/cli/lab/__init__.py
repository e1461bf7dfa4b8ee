"""The commands that run the simulated lab."""
