"""Fault location from one end, from both, and by travelling waves."""
