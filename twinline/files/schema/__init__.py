"""The tables that line, scenario and plan files are made of."""
