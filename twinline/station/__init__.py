"""The station's web front end: its HTTP API and its page."""
