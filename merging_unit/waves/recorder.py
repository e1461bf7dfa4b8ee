"""The first milliseconds of a fault in every bay, at a travelling-wave recorder's rate.

The fault's own waves are solved frequency by frequency on the network's graph, and brought to time
by a numerical Laplace transform. No delay is then rounded to a step. They are added to the steady
state that the plant was in.
"""

import functools
import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from faultrecords.record import Record
from linemath.network import ComplexArray, Fault, Network, RealArray, Section, Terminal
from linemath.solver.faults import fault_siemens
from linemath.solver.graph import Graph, nodes_of
from linemath.solver.nodal import Nodal, Poles
from linemath.solver.phasors import PhasorSolver
from linemath.waves.travel import aerial_velocity
from merging_unit.options import PlantOptions
from merging_unit.plant.electrical.topology import on_one_thread
from merging_unit.source import NS
from merging_unit.waves.lines import Modes, cascade, surge_siemens
from scl.signals import CHANNELS

_BEFORE_NS = 2_500_000  # the trigger
_AFTER_S = 3e-3  # from the last bay's first wave
_START_GRID_NS = 500_000  # so that a record's start does not give the inception away
_FILTER_SHARE = 0.3  # of the sampling rate: the corner of a second-order Butterworth filter
_OVERSAMPLING = 2
_WINDOW = 1.3  # of the transform, over the time that is kept
_WRAPPED = 1e-6  # how much of what follows the window may show in it
_MARGIN = 32  # samples before the inception, for the spread of the transform's own window
_BLOCK_BYTES = 1 << 21  # of nodal matrices at once, which then stay in the cache


class WaveRecords(NamedTuple):
    trigger_ns: int
    records: dict[Terminal, Record]


@dataclass(frozen=True)
class WaveJob:
    """`faults` strike `network` at `inception_ns`, when a source with no lead is at `angle_rad`."""

    network: Network
    options: PlantOptions
    poles: Poles
    standing: tuple[Fault, ...]
    faults: tuple[Fault, ...]
    inception_ns: int
    angle_rad: float

    @on_one_thread
    def __call__(self) -> WaveRecords:
        rates = {t: self.options.bay(t).instruments.wave_rate_hz for t in self.network.terminals}
        records: dict[Terminal, Record] = {}
        for rate_hz in sorted(filter(None, set(rates.values()))):
            found = self._records(rate_hz)
            records |= {bay: found[bay] for bay in rates if rates[bay] == rate_hz}
        return WaveRecords(self.trigger_ns, records)

    @property
    def trigger_ns(self) -> int:
        return (self.inception_ns // _START_GRID_NS + 1) * _START_GRID_NS

    @property
    def _omega(self) -> float:
        return math.tau * (self.options.frequency_hz or self.network.frequency_hz)

    @property
    def _line_side_vts(self) -> list[Terminal]:
        bays = self.network.terminals
        return [each for each in bays if self.options.bay(each).instruments.vt_on_line_side]

    def _records(self, rate_hz: int) -> dict[Terminal, Record]:
        network, places = self.network, [each.place for each in self.faults]
        graph = Graph(network, [*places, *(f.place for f in self.standing)], source_breakers=True)
        steady = PhasorSolver(
            network,
            self.standing,
            beyond=[each for each in places if each.bus],
            poles=self.poles,
            line_side_vts=self._line_side_vts,
            frequency_hz=self._omega / math.tau,
        ).thevenin(places)
        peak = -1j * math.sqrt(2) * np.exp(1j * self.angle_rad)  # the plant's EMFs are sines
        start_ns = self.trigger_ns - _BEFORE_NS
        before_s, crossing_s = (self.inception_ns - start_ns) / NS, _crossing_s(graph)
        count = round((before_s + crossing_s + max(_AFTER_S, 2 * crossing_s)) * rate_hz)
        first = int(before_s * rate_hz) - _MARGIN
        samples = np.zeros((count, len(network.terminals), 6))
        delay_s = before_s - first / rate_hz
        volts = peak * steady.volts.ravel()
        samples[first:] = self._waves(graph, volts, delay_s, rate_hz, count - first)
        turns = np.exp(1j * self._omega * (np.arange(count) / rate_hz - before_s))
        samples += np.multiply.outer(turns, peak * steady.bays[0, ..., 0]).real
        random = np.random.default_rng([self.options.seed, rate_hz])
        return {
            terminal: self._record(terminal, samples[:, index], rate_hz, start_ns, random)
            for index, terminal in enumerate(network.terminals)
        }

    def _waves(
        self, graph: Graph, volts: ComplexArray, delay_s: float, rate_hz: int, count: int
    ) -> RealArray:
        """What the faults add, from `delay_s` before them. `volts` are what they short."""
        bins = 256 * math.ceil(_WINDOW * count * _OVERSAMPLING / 512)
        window_s = 2 * bins / (_OVERSAMPLING * rate_hz)
        damping = -math.log(_WRAPPED) / window_s
        s = np.asarray(damping + 1j * math.tau * np.arange(bins) / window_s, np.complex128)
        sections = {piece.section for span in graph.spans for piece in span.pieces}
        modes = {each: Modes(self.network, each) for each in sections}
        block = max(16, _BLOCK_BYTES // (16 * (3 * graph.point_count) ** 2))
        parts = np.array_split(s, math.ceil(bins / block))
        spectrum = np.concatenate([self._response(graph, modes, volts, each) for each in parts])
        corners = s / (math.tau * _FILTER_SHARE * rate_hz)
        shape = np.exp(-s * delay_s) / (1 + math.sqrt(2) * corners + corners**2)
        shape *= np.cos(np.pi / 2 * np.arange(bins) / bins) ** 2
        damped = np.fft.irfft(spectrum * shape[:, None, None], 2 * bins, axis=0)
        growth = np.exp(damping * np.arange(count) / rate_hz) * _OVERSAMPLING * rate_hz
        return np.asarray(damped[::_OVERSAMPLING][:count] * growth[:, None, None])

    def _response(
        self, graph: Graph, modes: dict[Section, Modes], volts: ComplexArray, s: ComplexArray
    ) -> ComplexArray:
        """Indexed [frequency, terminal, channel]."""
        two_ports = [
            functools.reduce(cascade, (modes[each].two_port(s, m) for each, m in span.pieces))
            for span in graph.spans
        ]
        s_pu = s / (math.tau * self.network.frequency_hz)
        nodal = Nodal(graph, two_ports, s_pu, self.poles)
        for source in (each for each in graph.shunts if each.source):
            nodal.add(surge_siemens(source, s_pu), source.point)
        bus_s = s[:, None, None] * self.options.bus_capacitance_f * np.eye(3)
        for bus in {each.bus for each in graph.breakers.values()}:
            nodal.add(bus_s, bus)
        for fault in (*self.standing, *self.faults):
            nodal.add(fault_siemens(fault), graph.point(fault.place))
        # Closing a resistance onto a voltage is injecting minus the current that this would drive.
        injected = np.zeros((len(s), nodal.size, 1), np.complex128)
        for fault, own_v in zip(self.faults, volts.reshape(-1, 3), strict=True):
            amperes = fault_siemens(fault) @ own_v
            sine = np.outer(s, amperes.real) - self._omega * amperes.imag
            nodes = nodes_of(graph.point(fault.place))
            injected[:, nodes, 0] -= sine / (s**2 + self._omega**2)[:, None]
        return nodal.bays(nodal.volts(injected), injected, self._line_side_vts)[..., 0]

    def _record(
        self,
        terminal: Terminal,
        samples: RealArray,
        rate_hz: int,
        start_ns: int,
        random: np.random.Generator,
    ) -> Record:
        bay = self.options.bay(terminal)
        noise = np.repeat([bay.instruments.noise_v, bay.instruments.noise_a], 3)
        channels = (samples + noise * random.standard_normal(samples.shape)).T
        start_ns += round(bay.clock.error_s * NS)
        record = Record.uniform(
            f"BUS_{terminal.bus}",
            terminal.name,
            self.network.frequency_hz,
            rate_hz,
            start_ns,
            start_ns + _BEFORE_NS,
            {n: ("A" if n[0] == "I" else "V", v) for n, v in zip(CHANNELS, channels, strict=True)},
        )
        return record if bay.clock.smp_synch else replace(record, clock_error_s=math.inf)


def load() -> None:
    """A worker's first job. To run it, the worker imports all that a `WaveJob` needs."""


def _crossing_s(graph: Graph) -> float:
    """No first wave takes longer than this to reach a bay."""
    return sum(
        length_m / aerial_velocity(graph.network, section, section.circuits[0])[0]
        for span in graph.spans
        for section, length_m in span.pieces
    )
