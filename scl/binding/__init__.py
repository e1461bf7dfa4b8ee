"""Add our relays to another maker's SCD."""
