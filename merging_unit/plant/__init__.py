"""The electromagnetic-transient model of a corridor, with its breakers and instruments."""
