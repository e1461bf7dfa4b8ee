"""From samples to phasors, frequency and the change that a fault has made."""
