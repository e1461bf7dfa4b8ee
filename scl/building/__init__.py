"""Write the SCD of a corridor."""
