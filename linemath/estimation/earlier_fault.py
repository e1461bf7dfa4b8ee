"""What is kept of a fault, so that later ones can be located with the far source that it shows."""

import cmath
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from linemath.location.equations import behind_ohm
from linemath.location.loops import looks_behind
from linemath.location.parallel import ParallelCurrents, check_parallel
from linemath.location.result import Location
from linemath.location.single_ended import AT_FAR_BUS
from linemath.network import CircuitState, ComplexArray, FaultType, Network, Source, Terminal
from linemath.signals.components import AERIAL
from linemath.signals.phasors import BayPhasors

_MOST_KEPT = 6
_LEAST_DROP = 0.02  # along the line, of the voltage
# Any other warning says that it was not one plain fault, well measured.
_HARMLESS = {
    "z0m_unknown",
    "may_be_beyond",
    "no_exchange",
    "may_be_untransposed",
    "parallel_current_missing",
    "parallel_mismatch",
    "range_too_wide",
    "state_differs",
    "wide_range",
}


@dataclass(frozen=True)
class EarlierFault:
    """As one bay saw it. Phasors are primary and rms."""

    terminal: Terminal
    fault_type: FaultType | None  # None: behind the bay
    share: float  # of the line: roughly where it lay
    frequency_hz: float
    before: tuple[complex, ...]  # VA VB VC IA IB IC
    during: tuple[complex, ...]
    states: Mapping[int, CircuitState] = field(hash=False)  # of every circuit
    parallel: Mapping[int, tuple[complex, ...]] = field(hash=False)  # IA IB IC before, and during
    drift_a: float = 0.0  # how far its currents, or its voltages over the line's Z1, moved
    simulated: bool = False

    def __post_init__(self) -> None:
        sets = (self.before, self.during, *self.parallel.values())
        numbers = (self.share, self.drift_a, *(x for each in sets for x in each))
        if any(len(each) != 6 for each in sets) or not all(map(cmath.isfinite, numbers)):
            raise ValueError("each set of phasors must hold six finite values")
        if not 10 < self.frequency_hz < 100 or self.before[3:] == self.during[3:]:
            raise ValueError("must hold a change of current, at 10 to 100 Hz")

    @classmethod
    def of(
        cls,
        network: Network,
        found: Location,
        bay: BayPhasors,
        parallel: Mapping[int, ParallelCurrents],
        tripped: bool,
    ) -> Self | None:
        """`found` is the bay's own answer, and `tripped` that it opened at once for this fault.

        None where it shows nothing, or nothing is lacking.
        """
        terminal = found.terminal
        if not any(lacks_far_source(network, each) for each in network.ends(terminal.circuit)):
            return None
        z1_ohm = network.z1_ohm(terminal.circuit)
        drop_v = abs(z1_ohm * AERIAL @ (bay.fault_a - bay.prefault_a)).max()
        codes = {each.code for each in found.warnings} - _HARMLESS
        share = found.methods_m.get(found.method or "remote_source", np.inf) / found.length_m
        # A fault on a twin's near part looks as if behind this bay, too.
        behind = codes == {"not_on_line"} and looks_behind(bay, z1_ohm)
        behind &= not network.twins(terminal.circuit)
        ahead = not codes and (tripped or share < AT_FAR_BUS)
        if not (behind or ahead) or drop_v < _LEAST_DROP * abs(bay.prefault_v).max():
            return None
        checked = check_parallel(network, terminal, bay, parallel)
        measured = {
            n: (*map(complex, each.prefault_a), *map(complex, each.phases_a))
            for n, each in parallel.items()
            if n in checked.usable and each.phases_a is not None and each.prefault_a is not None
        }
        drift_a = max(abs(bay.drift_a).max(), abs(bay.drift_v / z1_ohm).max(), *abs(bay.error_a))
        return cls(
            terminal,
            None if behind else found.fault_type,
            0.0 if behind else float(share if 0 < share < AT_FAR_BUS else 0.7),
            float(bay.frequency_hz),
            tuple(map(complex, bay.before)),
            tuple(map(complex, bay.during)),
            {each.number: each.state for each in checked.network.circuits},
            measured,
            float(drift_a),
        )

    @property
    def bay(self) -> BayPhasors:
        before_v, before_a, during_v, during_a = np.reshape([self.before, self.during], (4, 3))
        return BayPhasors(before_v, before_a, during_v, during_a, self.frequency_hz)

    @property
    def parallel_currents(self) -> dict[int, ParallelCurrents]:
        return {
            n: ParallelCurrents(sum(each[3:]), np.array(each[3:]), np.array(each[:3]))
            for n, each in self.parallel.items()
        }

    def infeed_a(self, network: Network) -> ComplexArray:
        """The change in what its bus feeds to the circuit and its twins."""
        twins = (np.reshape(self.parallel[n], (2, 3)) for n in self._live_twins(network))
        return sum(
            (during - before for before, during in twins), self.bay.fault_a - self.bay.prefault_a
        )

    def shows_source_for(self, network: Network, terminal: Terminal) -> bool:
        """Whether it bears on the source at the far end from `terminal`."""
        if set(self.states) != {each.number for each in network.circuits}:
            return False
        if self.terminal == network.remote(terminal):
            return bool(self.fault_type) and set(self._live_twins(network)) <= set(self.parallel)
        return self.terminal == terminal

    def _live_twins(self, network: Network) -> tuple[int, ...]:
        return network.with_states(self.states).twins(self.terminal.circuit)


def latest(faults: Sequence[EarlierFault]) -> list[EarlierFault]:
    """The last few of each bay's. Simulated ones never displace real ones."""
    counts, kept = Counter[tuple[Terminal, bool]](), []
    for each in reversed(faults):
        counts[each.terminal, each.simulated] += 1
        kept += [each] * (counts[each.terminal, each.simulated] <= _MOST_KEPT)
    return kept[::-1]


def lacks_far_source(network: Network, terminal: Terminal) -> bool:
    """Whether the far source is not given, and is all that the far bus has."""
    far = network.remote(terminal)
    if network.capacitors or network.taps or network.missing & {"z1_ohm", "z0_ohm"}:
        return False
    if far.bus in network.fed_buses:
        return False
    return behind_ohm(replace(network, sources=(Source(far.bus, 1j, 1j),)), far) is not None
