"""Configure relays and merging units from a document."""
