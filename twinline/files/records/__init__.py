"""Fault records and captures on disk, to and from the models."""
