"""The differential and overcurrent elements."""
