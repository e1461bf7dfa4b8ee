"""The network's state equations, and how they are stepped."""
