"""The commands that read records and captures."""
