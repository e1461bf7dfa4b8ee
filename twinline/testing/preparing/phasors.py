"""The steady signals of a plan: what is sent between shots, and its states."""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

from linemath.network import FaultType, Terminal
from merging_unit.plant.plant import Plant
from merging_unit.waveforms import Phasors, RecordedSignals, State, steady_state
from twinline.files.plan import Plan
from twinline.files.scenario import Scenario
from twinline.files.schema.plan.expectations import ScanTable
from twinline.files.schema.plan.states import HARMONIC_KEYS, PHASOR_KEYS, PhasorsTable, StateTable
from twinline.files.syntax.documents import Refusal, validated
from twinline.testing.preparing.bench import Bench
from twinline.testing.preparing.sheet import Sheet, is_to_earth, primary_per_secondary

_BALANCED_DEG = (0.0, -120.0, 120.0)
_RATE_HZ = 4800
# Of the idle voltage: what the usual test current leaves at a zone's reach, and the most that a
# faulted loop keeps.
_AT_REACH, _MOST_VOLTAGE = 0.5, 0.9

Polar = list[tuple[float, float]]  # rms and degrees, of VA VB VC IA IB IC


class Point(NamedTuple):
    """Where a state puts a fault loop in the R-X plane."""

    loop: str
    r_ohm: float
    x_ohm: float
    zone: str | None = None

    @property
    def z_ohm(self) -> complex:
        return complex(self.r_ohm, self.x_ohm)


class SteadySignals:
    """The phasors of all bays, for a plan's states and between its shots.

    The plan gives those of the relay's bay, and the other bays carry the line's load, if any.
    Angles count from the line's VA at that bay, so that plant faults and states are in phase.
    """

    def __init__(self, plan: Plan, bench: Bench, sheet: Sheet) -> None:
        self._terminal, self._sheet = bench.terminal, sheet
        self._slowest_hz = min(each.stream.rate_hz for each in bench.units[0].samples)
        self._bays: dict[Terminal, Sequence[complex]] = {u.terminal: [0j] * 6 for u in bench.units}
        self.frequency_hz = bench.frequency_hz
        if plan.scenario:
            self.frequency_hz = plan.scenario.plant.frequency_hz or self.frequency_hz
            self._bays = _load(plan.scenario, self.frequency_hz)
        own = self._bays[self._terminal]
        self.reference_rad = cmath.phase(own[0])
        load = [
            (abs(z), math.degrees(cmath.phase(z) - self.reference_rad) if z else balanced_deg)
            for z, balanced_deg in zip(own, 2 * _BALANCED_DEG, strict=True)
        ]
        self._idle = _overlaid(load, plan.table.idle or PhasorsTable())
        self.idle = State(
            self._everywhere(self._turned(self._idle)), frequency_hz=self.frequency_hz
        )

    def state(self, table: StateTable) -> State:
        point = self.point(table)
        own = self._faulted(table, point) if point else self._turned(_overlaid(self._idle, table))
        return State(
            self._everywhere(own),
            (table.duration_ms or 0) / 1000,
            dc_time_constant_s=table.dc_time_constant_ms / 1000,
            frequency_hz=table.frequency_hz or self.frequency_hz,
            harmonics=self._harmonics(table, own),
        )

    def scanned(self, table: StateTable, scan: ScanTable, value: float) -> StateTable:
        """The state with the quantity that a ramp or search varies at this value."""
        given = table.model_dump(exclude_unset=True, mode="json")
        key, _, order = scan.quantity.partition(".")
        given[key] = given.get(key, {}) | {order: value} if order else value
        if scan.phases:
            position = PHASOR_KEYS.index(key)
            three = _overlaid(self._idle, table)[3 * (position // 2) :][:3]
            others = (each[position % 2] / (1000 if key == "voltage_kv" else 1) for each in three)
            given[key] = [
                value if p in scan.phases else v for p, v in zip("ABC", others, strict=True)
            ]
        return validated(StateTable, given)

    def point(self, table: StateTable) -> Point | None:
        if table.loop is None:
            return None
        zone = self._sheet.zone(table.zone, "zone") if table.zone else None
        if table.r_ohm is not None or table.x_ohm is not None:
            return Point(
                table.loop, table.r_ohm or 0, table.x_ohm or 0, zone.name if zone else None
            )
        angle_rad, ohm = self._angle_rad(table), table.impedance_ohm
        if table.impedance_secondary_ohm is not None:
            ratio = primary_per_secondary(self._sheet.table, "impedance_secondary_ohm")
            ohm = table.impedance_secondary_ohm * ratio
        elif table.impedance_percent is not None:
            if zone is None:
                raise Refusal("impedance_percent", 'is of a zone. Add one, such as zone = "Z1".')
            if not (boundary_ohm := zone.boundary_ohm(table.loop, angle_rad)):
                raise Refusal("impedance_deg", f"points away from {zone.name}. Give another.")
            ohm = boundary_ohm * table.impedance_percent / 100
        if ohm is None:
            raise Refusal("impedance_ohm", "is missing. Add it, or r_ohm and x_ohm.")
        z_ohm = cmath.rect(ohm, angle_rad)
        return Point(table.loop, z_ohm.real, z_ohm.imag, zone.name if zone else None)

    def k0(self, point: Point) -> complex | None:
        return self._sheet.zone(point.zone, "zone").k0 if point.zone else self._sheet.k0

    def _angle_rad(self, table: StateTable) -> float:
        if table.impedance_deg is not None:
            return math.radians(table.impedance_deg)
        holder = self._sheet.zone(table.zone, "zone") if table.zone else self._sheet
        if holder.angle_rad is None:
            raise Refusal("impedance_deg", "is missing. Add it, or angle_deg to [settings].")
        return holder.angle_rad

    def _faulted(self, table: StateTable, point: Point) -> list[complex]:
        """The phasors that put the loop at `point`, with a constant test current.

        The loop's voltage keeps its angle and no load flows, so a polarised mho shows its static
        circle.
        """
        volts, amperes = self._turned(self._idle)[:3], [0j] * 3
        phases, k0 = FaultType(point.loop).phases, self.k0(point)
        if is_to_earth(point.loop) and k0 in (None, -1):
            raise Refusal("loop", "is to earth, and so needs K0. Add k0 to [settings].")
        factor = 1 + (k0 or 0) if is_to_earth(point.loop) else 1
        healthy = (
            (volts[phases[0]] - volts[phases[1]]) / 2 if len(phases) == 2 else volts[phases[0]]
        )
        if not abs(healthy):
            raise Refusal("loop", "needs a healthy voltage. Add voltage_kv to [idle].")
        if table.current_a:
            current_a = table.current_a[0]
        elif zones := [self._sheet.zone(point.zone, "zone")] if point.zone else self._sheet.zones:
            current_a = _AT_REACH * abs(healthy / factor) / zones[0].reach_ohm
        else:
            raise Refusal("current_a", "is missing. Add the loop's test current.")
        drop_ohm = abs(point.z_ohm * factor)
        current_a = min(current_a, _MOST_VOLTAGE * abs(healthy) / (drop_ohm or 1e-9))
        lag_rad = cmath.phase(point.z_ohm) if point.z_ohm else self._angle_rad(table)
        share = current_a * drop_ohm / abs(healthy)
        admittance = cmath.rect(current_a / abs(healthy), -lag_rad - cmath.phase(factor))
        driving = [healthy, -healthy] if len(phases) == 2 else [volts[each] for each in phases]
        for phase, emf in zip(phases, driving, strict=True):
            volts[phase] -= (1 - share) * emf
            amperes[phase] = admittance * emf
        return [*volts, *amperes]

    def _harmonics(self, table: StateTable, own: Sequence[complex]) -> dict[int, Phasors]:
        """Harmonic phasors by order. Each peaks with its channel's fundamental."""
        found: dict[int, Phasors] = {}
        highest = math.ceil(self._slowest_hz / 2 / (table.frequency_hz or self.frequency_hz)) - 1
        for key in HARMONIC_KEYS:
            for order in getattr(table, key):
                if order > highest:
                    raise Refusal(key, f"is too fast for the stream. Give orders up to {highest}.")
                shares = [getattr(table, HARMONIC_KEYS[n // 3]).get(order, 0) for n in range(6)]
                channels = [
                    cmath.rect(abs(z) * share / 100, order * cmath.phase(z))
                    for z, share in zip(own, shares, strict=True)
                ]
                found[order] = {self._terminal: channels}
        return found

    def _turned(self, polar: Polar) -> list[complex]:
        return [cmath.rect(rms, math.radians(deg) + self.reference_rad) for rms, deg in polar]

    def _everywhere(self, own: Sequence[complex]) -> dict[Terminal, Sequence[complex]]:
        return {**self._bays, self._terminal: own}


def _load(scenario: Scenario, frequency_hz: float) -> dict[Terminal, Sequence[complex]]:
    plant = Plant(scenario.network, scenario.plant)
    plant.start(0, _RATE_HZ, 0)
    block = plant.read(math.ceil(_RATE_HZ / frequency_hz))
    samples = {terminal: block[:, n] for n, terminal in enumerate(plant.terminals)}
    return dict(steady_state(RecordedSignals(samples, _RATE_HZ), frequency_hz).phasors)


def _overlaid(base: Polar, table: PhasorsTable) -> Polar:
    volts = table.voltage_kv and [1000 * each for each in table.voltage_kv]
    return [
        *_three(base[:3], volts, table.voltage_deg),
        *_three(base[3:], table.current_a, table.current_deg),
    ]


def _three(base: Polar, sizes: list[float] | None, angles_deg: list[float] | None) -> Polar:
    sizes = sizes or [size for size, _ in base]
    angles_deg = angles_deg or [angle_deg for _, angle_deg in base]
    if len(angles_deg) == 1:
        angles_deg = [angles_deg[0] + shift for shift in _BALANCED_DEG]
    return list(zip(sizes * (3 // len(sizes)), angles_deg, strict=True))
