"""Locating the fault after a trip, and the 3I0 exchange that serves it (Calero, section V)."""
