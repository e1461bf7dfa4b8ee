"""Faults for the locators: seeded random ones through the plant, and their records."""

import math
from dataclasses import dataclass, replace

import numpy as np
import tomlkit

from faultrecords.record import Record
from linemath.events.recording import EndRecordings, Recording
from linemath.location.parallel import ParallelCurrents
from linemath.location.single_ended import locate
from linemath.network import Terminal
from linemath.paths import distance_m
from linemath.signals.phasors import fit_phasors
from linemath.signals.timing.window import find_fault
from linemath.signals.waveforms import Waveforms
from merging_unit.open_loop import simulate
from tests.support import random_faults
from twinline.files.records.storage import write_record
from twinline.files.scenario import make_scenario
from twinline.files.schema.corridor import LineTable, build_line

S1, S2, R1, R2 = (Terminal(bus, circuit) for bus in "SR" for circuit in (1, 2))
CHANNELS = ("VA", "VB", "VC", "IA", "IB", "IC")
EPOCH_NS = 1_768_478_400 * 10**9

CALERO_LINE = {
    "frequency_hz": 60,
    "nominal_kv": 230,
    "length_km": 40,
    "z1_ohm": [2.425, 19.362],
    "z0_ohm": [12.16, 50.425],
    "z0m_ohm": [10.251, 29.418],
    "c1_nf_per_km": 9.1,
    "c0_nf_per_km": 5.9,
    "c0m_nf_per_km": -1.6,
    "parallel_state": "in_service",
}
_SOURCE = {"z1_ohm": [0.808, 11.59], "z0_ohm": [18.806, 79.488]}


def calero(line=None, tables=None, **fault):
    """Scenario data: Calero's line under load, with A to earth at 32 km unless told otherwise."""
    place = {} if "bus" in fault else {"circuit": 1, "distance_km": 32}
    return {
        "load_angle_deg": 10,
        "line": CALERO_LINE | (line or {}),
        "source_s": _SOURCE,
        "source_r": _SOURCE,
        "fault": {"type": "AG", "rf_ohm": 5, "inception_angle_deg": 40} | place | fault,
    } | (tables or {})


def random_case(seed, state, most_ohm=40):
    """15 to 190 km, sources of 0.1 to 5 times the line, any fault on 1 to 99 % of circuit 1."""
    rng = np.random.default_rng([7, random_faults.STATES.index(state), seed])
    sirs = [random_faults.log_uniform(rng, 0.1, 5) for _ in "SR"]
    transposed = rng.random() < 0.7
    data = random_faults.random_system(rng, state, sirs, transposed=transposed, longest_km=190)
    place = {"circuit": 1, "distance_pu": rng.uniform(0.01, 0.99)}
    return data | {"fault": random_faults.random_fault(rng, most_ohm, **place), "seed": seed}


@dataclass(frozen=True)
class Shot:
    scenario: object
    simulated: object

    @property
    def network(self):
        """As most users know it: without its sources."""
        return replace(self.scenario.network, sources=())

    @property
    def fault(self):
        return self.scenario.faults[0]

    def truth_m(self, terminal=S1):
        return distance_m(self.network, terminal, self.fault.place)

    def waveforms(self, terminal=S1):
        channels = self.simulated.samples[terminal].T
        return Waveforms(self.simulated.rate_hz, channels[:3].copy(), channels[3:].copy())

    def window(self, terminal=S1):
        compensated = self.network.is_compensated(terminal.circuit)
        return find_fault(self.waveforms(terminal), self.network.frequency_hz, None, compensated)

    def measure(self, terminal=S1):
        """A bay's phasors and its neighbours' currents, as an IED has them."""
        window = self.window(terminal)
        parallel = {
            bay.circuit: ParallelCurrents.of(fit_phasors(self.waveforms(bay), window))
            for bay in self.network.neighbours(terminal)
        }
        return fit_phasors(self.waveforms(terminal), window), parallel

    def locate(self, terminal=S1, network=None, on_line=False):
        return locate(network or self.network, terminal, *self.measure(terminal), on_line=on_line)

    def percent_off(self, location):
        return 100 * abs(location.distance_m - self.truth_m(location.terminal)) / location.length_m

    def is_held_by(self, location):
        low_m, high_m = location.range_m or (math.nan, math.nan)
        return low_m <= self.truth_m(location.terminal) <= high_m

    def write(self, folder, terminal=S1, **changes):
        return write_waveforms(
            folder / terminal.name, self.waveforms(terminal), self.network.frequency_hz, **changes
        )


def fire(data, open_cycles=(3.0, 3.0), cycles=6.0):
    """Run scenario data through the plant. The faulted circuit's breakers part as told."""
    scenario = make_scenario(data)
    network, circuit = scenario.network, scenario.faults[0].circuit
    ends = [each for each in network.terminals if each.circuit == circuit]
    parting = {
        end: at / network.frequency_hz for end, at in zip(ends, open_cycles, strict=False) if at
    }
    simulated = simulate(
        network,
        scenario.faults,
        scenario.plant,
        duration_s=cycles / network.frequency_hz,
        openings=parting,
    )
    return Shot(scenario, simulated)


def recordings(shot, *ends):
    """What `locate_event` takes: these ends' records, each with its neighbours'."""

    def of(bay):
        return Recording(bay.name, shot.waveforms(bay), 0, {each: each for each in CHANNELS})

    neighbours = shot.network.neighbours
    return [EndRecordings(e, of(e), None, {n.circuit: of(n) for n in neighbours(e)}) for e in ends]


def write_waveforms(
    stem, waveforms, frequency_hz, every=1, skip=0, ahead_s=0.0, gains=1, names=CHANNELS
):
    """A COMTRADE record of every `every`th sample after `skip`, by a clock that is `ahead_s`."""
    channels = np.vstack([waveforms.volts, waveforms.amperes])[:, skip::every] * np.reshape(
        gains, (-1, 1)
    )
    analog = {
        name: ("V" if row < 3 else "A", channels[row]) for row, name in enumerate(names) if name
    }
    start_ns = EPOCH_NS + round((skip / waveforms.rate_hz + ahead_s) * 1e9)
    record = Record.uniform(
        "Test",
        stem.name,
        frequency_hz,
        waveforms.rate_hz / every,
        start_ns,
        start_ns,
        analog=analog,
        status={},
    )
    return write_record(stem, record)


def with_wrong_z0(network, rng, bound=0.05):
    """The line as a settings sheet has it: Z0 and Z0m each off by up to `bound`."""
    (section,) = network.sections
    earth = np.kron(np.eye(len(section.circuits)), np.full((3, 3), 1 / 3))
    zero = earth @ section.z_ohm_per_m @ earth
    errors = np.where(earth > 0, *rng.uniform(-bound, bound, 2))
    return replace(
        network, sections=(replace(section, z_ohm_per_m=section.z_ohm_per_m + errors * zero),)
    )


def line_of(table):
    """The network of a line file with these keys."""
    return build_line(LineTable.model_validate(table), needs=())


def write_line_file(folder, table=CALERO_LINE):
    path = folder / "line.toml"
    path.write_text(tomlkit.dumps(table))
    return path


def codes(result):
    return {each.code for each in result.warnings}
