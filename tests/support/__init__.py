"""What tests share: reference data, outside programs and the command line."""
