"""Travelling waves: their fronts, their velocity, and the distance that they give."""
