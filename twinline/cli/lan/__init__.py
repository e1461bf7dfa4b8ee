"""The commands that use a network interface."""
