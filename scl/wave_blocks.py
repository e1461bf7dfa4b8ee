"""A wave record's currents around their first front, as a run of GOOSE states.

This is the lab's stand-in for a recorder's file transfer, so that a relay needs only the process
bus to get its record. Each state holds 32 samples of each phase, two to an INT32. A state with no
blocks says that a record has been triggered and will follow.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from linemath.network import RealArray

UNSYNCHRONISED = -1
WORDS = 48
_PER_BLOCK = 2 * WORDS // 3
_FULL_SCALE = 32_000  # counts, which leaves an INT16 room for rounding
_MOST_BLOCKS = 1000  # over 3 ms at 10 MHz

# A unit's outputs, and the relay's inputs for them. The block's number comes last.
_HEADER = {"AnIn1": "AmperesPerCount", "IntIn1": "Record", "IntIn2": "Start", "IntIn3": "Rate"}
_HEADER |= {"IntIn4": "Blocks", "IntIn5": "Block"}
OUTPUTS = (
    *(f"SmpGGIO1.IntIn{n + 1}" for n in range(WORDS)),
    *(f"WavGGIO1.{name}" for name in _HEADER),
)
INPUTS = (*(f"Wave.Samples{n + 1}" for n in range(WORDS)), *(f"Wave.{n}" for n in _HEADER.values()))


class WaveCurrents(NamedTuple):
    number: int
    start_ns: int  # past the top of the second, or UNSYNCHRONISED
    rate_hz: int
    amperes: RealArray  # [phase, sample]


def triggered(number: int) -> list[float]:
    return [*[0] * WORDS, 0.0, number, 0, 0, 0, 0]


def to_blocks(currents: WaveCurrents) -> Iterator[list[float]]:
    """The values of OUTPUTS in each state. Samples that fill no whole block are left out."""
    count = currents.amperes.shape[1] // _PER_BLOCK
    step_a = float(np.float32(np.abs(currents.amperes).max() / _FULL_SCALE)) or 1.0
    counts = np.rint(currents.amperes[:, : count * _PER_BLOCK].T / step_a).astype(">i2", order="C")
    for block, words in enumerate(counts.reshape(count, -1).view(">i4").tolist(), 1):
        yield [*words, step_a, *currents[:3], count, block]


class Assembler:
    def __init__(self) -> None:
        self._number = 0
        self._words: list[Sequence[float]] = []

    def add(self, values: Sequence[float]) -> WaveCurrents | None:
        """Take the values of INPUTS in one state. A record without a block or a rate is lost."""
        step_a, (number, start_ns, rate_hz, count, block) = values[WORDS], values[WORDS + 1 :]
        if block == 1:
            self._number, self._words = int(number), []
        if (number, block) != (self._number, len(self._words) + 1) or block > _MOST_BLOCKS:
            return None
        self._words.append(values[:WORDS])
        if block != count or rate_hz <= 0:
            return None
        counts = np.array(self._words, np.float64).astype(">i4").view(">i2").reshape(-1, 3)
        return WaveCurrents(self._number, int(start_ns), int(rate_hz), step_a * counts.T)
