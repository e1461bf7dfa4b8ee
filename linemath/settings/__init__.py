"""Protection settings, and how they follow from the line."""
