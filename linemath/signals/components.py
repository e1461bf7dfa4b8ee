"""Symmetrical and Clarke components of three phases."""

import numpy as np

_A = np.exp(2j * np.pi / 3)

# Rows give the zero, positive and negative sequence of phase A.
TO_SEQUENCE = np.array([[1, 1, 1], [1, _A, _A**2], [1, _A**2, _A]]) / 3

# Orthonormal rows: Clarke's alpha and beta, which travel between the phases, and the earth mode.
AERIAL = np.array([[2, -1, -1] / np.sqrt(6), [0, 1, -1] / np.sqrt(2)])
EARTH = np.ones((1, 3)) / np.sqrt(3)
