"""Runs of missing samples, and how they are bridged."""

import math

import numpy as np
from numpy.typing import NDArray

from linemath.network import RealArray


def bridged(channels: RealArray, longest: float = math.inf) -> RealArray:
    """With a straight line across each run of missing samples, up to the `longest`."""
    channels = channels.copy()
    for row in channels:
        if (missing := np.isnan(row)).any() and not missing.all():
            known = np.flatnonzero(~missing)
            short = [np.arange(*each) for each in runs(missing) if each[1] - each[0] <= longest]
            lost = np.concatenate([known[:0], *short])
            row[lost] = np.interp(lost, known, row[known])
    return channels


def runs(flags: NDArray[np.bool_]) -> list[tuple[int, int]]:
    """Where each run of true values begins, and the index after it."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
