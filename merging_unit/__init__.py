"""The transient plant, its breakers and instruments, and the units that publish them."""
