"""Packet captures, read and written in bulk."""
