"""The deciding elements. Each keeps its state in its own part of the relay record."""
