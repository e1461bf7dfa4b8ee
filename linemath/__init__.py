"""The mathematics of coupled lines: model, constants, phasors, locators, settings."""
