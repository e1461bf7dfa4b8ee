"""The elements that measure the impedance to a fault."""
