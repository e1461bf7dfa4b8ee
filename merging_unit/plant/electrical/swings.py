"""How far a swinging or slipping source has turned from its steady angle."""

import math

from numba import njit

from linemath.network import RealArray
from merging_unit.options import Swing


def swing_row(swing: Swing, start_s: float) -> list[float]:
    return [start_s, swing.slip_hz, swing.ramp_s, swing.peak_rad, swing.duration_s]


@njit(cache=True)
def swing_rad(row: RealArray, time_s: float) -> float:
    start_s, slip_hz, ramp_s, peak_rad, duration_s = row[0], row[1], row[2], row[3], row[4]
    since_s = max(time_s - start_s, 0.0)
    slipped_s = since_s**2 / (2 * ramp_s) if since_s < ramp_s else since_s - ramp_s / 2
    swung = math.sin(math.pi * min(since_s / duration_s, 1.0)) ** 2
    return float(2 * math.pi * slip_hz * slipped_s + peak_rad * swung)
