"""The far ends' samples beside this end's, for the line differential.

They have an aligner of their own, which can wait for a long channel and holds nothing else back.
"""

from collections.abc import Sequence

import numpy as np

from ied.sampling.alignment import Aligner, IntArray, SampleBlock
from linemath.network import RealArray
from processbus.streams import SvStream
from scl.config import SampleInput

LONGEST_DELAY_S = 0.1


class FarEnds:
    def __init__(
        self,
        ends: Sequence[Sequence[SampleInput]],
        near: Aligner,
        frequency_hz: float,
        added_delay_s: float,
    ) -> None:
        """`ends` holds VA VB VC IA IB IC of each, with this one first. `near` is the bay's aligner.

        `added_delay_s` stands in for a channel that the lab's bus lacks.
        """
        self.count = len(ends)
        channels = [each for end in ends for each in end]
        self._aligner = Aligner(channels, (), frequency_hz, wait_s=LONGEST_DELAY_S)
        own = self._aligner.streams
        self.streams: tuple[SvStream, ...] = tuple(dict.fromkeys((*near.streams, *own)))
        masks = [dict(zip(a.streams, a.used_channels, strict=True)) for a in (near, self._aligner)]
        self.used_channels = [masks[0].get(s, 0) | masks[1].get(s, 0) for s in self.streams]
        near.follow(self.streams)
        self._aligner.follow(self.streams)
        self._delay_ns = round(1e9 * added_delay_s)
        self._gap = np.full((1, len(channels)), np.nan)
        self._rows, self._due_ns = self._gap[:0], np.zeros(0, np.int64)

    def take(self, table: IntArray) -> None:
        """A subscriber's samples of `streams`."""
        for block in self._aligner.release(table):
            if block.after_break:
                self._rows, self._due_ns = self._gap, np.zeros(1, np.int64)
            due_ns = block.released_ns[: len(block.samples)] + self._delay_ns
            self._rows = np.concatenate([self._rows, block.samples])
            self._due_ns = np.concatenate([self._due_ns, due_ns])

    def due_in(self, block: SampleBlock) -> tuple[RealArray, IntArray]:
        """The rows that are complete within a block, and how many of its samples precede each."""
        waits = block.released_ns[: len(block.samples)].searchsorted(self._due_ns)
        count = int(waits.searchsorted(len(block.samples)))
        rows, self._rows, self._due_ns = (
            self._rows[:count],
            self._rows[count:],
            self._due_ns[count:],
        )
        return rows, waits[:count]
