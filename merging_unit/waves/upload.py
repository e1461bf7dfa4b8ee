"""Send a bay's wave record to its relay, late and a block at a time, as a recorder would."""

import math
from collections import deque

import numpy as np

from faultrecords.record import Record
from linemath.signals.components import AERIAL
from merging_unit.source import NS
from processbus.publish.goose import NEVER
from processbus.wiring import Signal
from scl import wave_blocks
from scl.wave_blocks import UNSYNCHRONISED, WaveCurrents

_READ_OUT_NS = 50_000_000  # from a record's trigger, at the earliest
_BLOCK_GAP_NS = 500_000
_AROUND_S = 0.6e-3  # of the first front, on either side


class Upload:
    def __init__(self) -> None:
        self._number = self._trigger_ns = 0
        self._states: deque[tuple[int, list[float]]] = deque()

    def trigger(self, time_ns: int) -> None:
        self._number, self._trigger_ns = self._number + 1, time_ns
        self._states = deque([(time_ns, wave_blocks.triggered(self._number))])

    def send(self, record: Record, trigger_ns: int, not_before_ns: int) -> None:
        if trigger_ns != self._trigger_ns:  # a later record has taken its place
            return
        amperes = np.array([each.values for each in record.analog[3:]])
        rate_hz = round(1 / record.time_s[1])
        # A front bends the current, which its power-frequency part hardly does.
        curvature = np.hypot(*np.diff(AERIAL @ amperes, 2))
        around = round(_AROUND_S * rate_hz)
        first = max(int(np.argmax(curvature > curvature.max() / 2)) - around, 0)
        start_ns = (record.start_ns + round(first * NS / rate_hz)) % NS
        start_ns = UNSYNCHRONISED if record.clock_error_s == math.inf else start_ns
        currents = WaveCurrents(
            self._number, start_ns, rate_hz, amperes[:, first:][:, : 2 * around]
        )
        first_ns = max(not_before_ns, trigger_ns + _READ_OUT_NS)
        blocks = enumerate(wave_blocks.to_blocks(currents))
        self._states += ((first_ns + n * _BLOCK_GAP_NS, values) for n, values in blocks)

    @property
    def due_ns(self) -> int:
        return self._states[0][0] if self._states else NEVER

    def next_state(self) -> dict[str, Signal]:
        _, values = self._states.popleft()
        return dict(zip(wave_blocks.OUTPUTS, map(Signal, values), strict=True))
