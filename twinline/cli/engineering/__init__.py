"""The commands that derive constants, settings and SCL files."""
