"""What the shape of the waveforms says about the instruments and the line."""

import numpy as np

from linemath.caveat import Caveat
from linemath.network import ComplexArray
from linemath.signals.waveforms import Waveforms
from linemath.signals.window import FaultWindow


def judge_distortion(
    waveforms: Waveforms,
    window: FaultWindow,
    before: ComplexArray,
    during: ComplexArray,
    spread: ComplexArray,
) -> tuple[ComplexArray, list[Caveat]]:
    return np.zeros(3, dtype=complex), []
