"""The teleprotection schemes, which exchange signals with the line's other ends."""
