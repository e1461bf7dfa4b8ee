"""A module per command. Each has `register(app)` and imports its job only when run."""
