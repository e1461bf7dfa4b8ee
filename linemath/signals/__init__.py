"""From samples to phasors: finding the fault, its window and its fundamental."""
