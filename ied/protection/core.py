"""The protection of one bay: samples and binary inputs in, binary outputs out."""

import math

import numpy as np

from ied.protection.elements.selection import FAULT_TYPES
from ied.protection.elements.trip import ELEMENTS
from ied.protection.measuring.phasors import CHANNELS
from ied.protection.scan import RELAY, scan
from ied.protection.tuning import check_settings, group_tuning, samples_per_cycle, tuning
from linemath.network import CircuitState, ComplexArray, FaultType, RealArray
from linemath.settings.model import ProtectionSettings

_HISTORY_CYCLES = 2.4  # two periods at the lowest frequency that is tracked


class Protection:
    """Counts time in samples, so how they are batched never changes a decision.

    `nominal_v` is rms, phase to phase. The binary signals are those of `ied.protection.bits`.
    """

    def __init__(
        self, settings: ProtectionSettings, frequency_hz: float, rate_hz: float, nominal_v: float
    ) -> None:
        check_settings(settings, nominal_v)
        cycle = samples_per_cycle(frequency_hz, rate_hz)
        rows = 1 << math.ceil(math.log2(_HISTORY_CYCLES * cycle))
        self._settings, self._rate_hz, self._nominal_hz = settings, rate_hz, frequency_hz
        self._ring = np.zeros((rows, CHANNELS))
        self._past = np.zeros((rows, 6), complex)
        self._relay = np.zeros(1, RELAY)
        self._relay["tuning"] = tuning(settings, cycle, rate_hz, nominal_v)
        self._load_group(settings.initial_group)

    def run(self, samples: RealArray, inputs: int) -> tuple[int, int]:
        """Take samples up to the first that changes the outputs. Returns their count, and those.

        A row holds VA VB VC IA IB IC, primary, then the parallel circuits' 3I0. NaN is missing.
        """
        if samples.shape[1] != CHANNELS:
            raise ValueError(f"a sample has {CHANNELS} values, not {samples.shape[1]}")
        result: tuple[int, int] = scan(self._relay, self._ring, self._past, samples, inputs)
        return result

    def restart(self) -> None:
        """The next sample does not follow the last.

        What had started or tripped is let go, since the next current may be a healthy line's.
        """
        relay = self._relay
        relay["restart"] = True
        relay["distance"] = relay["earth_fault"] = relay["fast_zone"] = 0
        relay["trip"]["on"] = False
        relay["direction"]["reverse"] = relay["direction"]["behind"] = 0

    def select_group(self, state: CircuitState) -> None:
        """Follow the parallel circuit's state, unless the settings fix the group."""
        if self._settings.groups_follow and state is not self.group:
            self._load_group(state)

    def _load_group(self, state: CircuitState) -> None:
        self.group = state
        self._relay["group"] = group_tuning(self._settings, state, self._rate_hz)

    @property
    def outputs(self) -> int:
        return int(self._relay["outputs"][0])

    @property
    def element(self) -> str | None:
        """What tripped first, in the latest trip."""
        return ELEMENTS[int(self._relay["trip"]["element"][0])]

    @property
    def fault_type(self) -> FaultType | None:
        """Of the latest trip. That of a sub-cycle trip may be corrected within the next cycle."""
        return FAULT_TYPES[int(self._relay["trip"]["fault_type"][0])] if self.element else None

    @property
    def frequency_hz(self) -> float:
        step_rad = float(self._relay["phasors"]["step_rad"][0])
        return step_rad * self._rate_hz / (2 * math.pi) or self._nominal_hz

    def phasors(self) -> ComplexArray:
        """VA VB VC IA IB IC, rms. The latest sample is √2 times their real part."""
        return np.array(self._relay["phasors"]["value"][0, :6], dtype=complex)


def warm_up() -> None:
    """Compile the kernel, or load it from the cache, so that no sample has to wait for it."""
    relay = np.zeros(1, RELAY)
    relay["phasors"]["step_rad"] = 1.0
    scan(relay, np.zeros((1, CHANNELS)), np.zeros((1, 6), complex), np.zeros((0, CHANNELS)), 0)
