"""COMTRADE records and packet captures, and which channel is which."""
