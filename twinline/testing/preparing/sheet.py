"""The relay's settings sheet: its zones in the R-X plane, in primary ohms per phase."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ied.protection.diagram import zone_outlines
from linemath.network import ComplexArray, FaultType, RealArray
from scl.devices.identity import ied_names
from twinline.files.plan import Plan
from twinline.files.schema.plan.bench import TRIP, SettingsTable, ZoneTable
from twinline.files.syntax.documents import Refusal, suggest, under
from twinline.files.syntax.keys import Key, normalised
from twinline.testing.preparing.bench import Bench

_CIRCLE = (1 + np.exp(1j * np.linspace(0, math.tau, 361))) / 2
_ORIGIN_OHM = 1e-6


@dataclass(frozen=True, eq=False)
class Zone:
    name: str
    shape: str
    earth: ComplexArray  # closed outlines
    phase: ComplexArray
    angle_rad: float  # of its reach; a reverse zone's points backwards
    k0: complex | None
    delay_ms: float
    trips: bool
    signal: str | None  # that shows it

    @property
    def reach_ohm(self) -> float:
        return self.boundary_ohm("BC", self.angle_rad)

    @property
    def is_forward(self) -> bool:
        return math.sin(self.angle_rad) > 0

    def outline(self, loop: str) -> ComplexArray:
        return self.earth if is_to_earth(loop) else self.phase

    def boundary_ohm(self, loop: str, angle_rad: float) -> float:
        """The zone's reach from the origin in this direction."""
        return float(self._crossings(loop, angle_rad).max(initial=0))

    def holds(self, loop: str, z_ohm: complex) -> bool:
        return bool((self._crossings(loop, cmath.phase(z_ohm)) > abs(z_ohm)).sum() % 2)

    def _crossings(self, loop: str, angle_rad: float) -> RealArray:
        turned = self.outline(loop) * cmath.rect(1, -angle_rad)
        turned[-1] = turned[0]  # or a ray could slip through the rounding between them
        crossing = (turned[:-1].imag > 0) != (turned[1:].imag > 0)
        first, second = turned[:-1][crossing], turned[1:][crossing]
        ohms: RealArray = (first + (second - first) * first.imag / (first - second).imag).real
        return ohms[ohms > _ORIGIN_OHM]


def is_to_earth(loop: str) -> bool:
    return len(FaultType(loop).phases) == 1


@dataclass(frozen=True, eq=False)
class Sheet:
    table: SettingsTable
    zones: tuple[Zone, ...]
    angle_rad: float | None  # these two serve a state that names no zone
    k0: complex | None
    reach_pu: float | None  # what a fault's reach_percent is of
    from_scd: bool

    @property
    def forward_zones(self) -> list[Zone]:
        """The forward zones that have a signal to watch, shortest first."""
        zones = (each for each in self.zones if each.is_forward and each.signal)
        return sorted(zones, key=lambda each: each.reach_ohm)

    def zone(self, name: str, key: Key | str) -> Zone:
        for each in self.zones:
            if normalised(each.name) == normalised(name):
                return each
        remedy = suggest(name, (z.name for z in self.zones)) if self.zones else "Add a [[zone]]."
        raise Refusal(key, f"names no zone. {remedy}")

    def window_ms(
        self, loop: str, z_ohm: complex, k0: complex | None = None
    ) -> tuple[float, float] | None:
        """When the relay may trip for an impedance compensated with `k0`, or None for never."""
        slack = self.table.tolerance_percent / 100
        z_ohm = z_ohm or cmath.rect(10 * _ORIGIN_OHM, self.angle_rad or 1)
        may, must = [], []
        for zone in (each for each in self.zones if each.trips):
            seen = z_ohm
            if is_to_earth(loop) and k0 is not None and zone.k0 is not None:
                seen *= (1 + k0) / (1 + zone.k0)
            inside = [zone.holds(loop, seen / (1 + each)) for each in (-slack, 0, slack)]
            may += [zone.delay_ms * (1 - slack)] if any(inside) else []
            must += [zone.delay_ms * (1 + slack) + self.table.operate_ms] if all(inside) else []
        return (min(may), min(must, default=math.inf)) if may else None


def primary_per_secondary(table: SettingsTable, key: str) -> float:
    if table.primary_per_secondary is None:
        raise Refusal(key, "needs the ratios. Add ct_ratio and vt_ratio to [settings].")
    return table.primary_per_secondary


def sheet_for(plan: Plan, bench: Bench) -> Sheet:
    """Without `[[zone]]` tables, twinline's own relay has the zones that its SCD gives."""
    table, line_z1 = plan.table.settings, None
    angle_rad, k0 = table.angle_deg and math.radians(table.angle_deg), table.k0
    if plan.scenario:
        network, circuit = plan.scenario.network, bench.terminal.circuit
        line_z1 = network.z1_ohm(circuit)
        angle_rad = angle_rad or cmath.phase(line_z1)
        k0 = (network.z0_ohm(circuit) / line_z1 - 1) / 3 if k0 is None else k0
    zones: list[Zone] = []
    for index, each in enumerate(plan.table.zone):
        with plan.document.refusing(), under("zone", index):
            zones.append(_zone(each, each.name or f"Z{index + 1}", angle_rad, k0, plan, bench))
            if sum(normalised(zone.name) == normalised(zones[-1].name) for zone in zones) > 1:
                raise Refusal("name", "is another zone's. Rename one.")
    from_scd = not zones and bench.relay in ied_names(bench.document)
    zones += _own_zones(bench, TRIP in plan.table.signals) if from_scd else ()
    forward = (each for each in zones if each.is_forward)
    first = min(forward, key=lambda each: each.reach_ohm, default=None)
    reach_pu = plan.table.reach_pu
    if first:
        angle_rad = angle_rad if table.angle_deg else first.angle_rad
        k0 = first.k0 if table.k0 is None else k0
    if first and line_z1:
        reach_pu = reach_pu or first.boundary_ohm("BC", cmath.phase(line_z1)) / abs(line_z1)
    return Sheet(table, tuple(zones), angle_rad, k0, reach_pu, from_scd)


def _zone(
    table: ZoneTable,
    name: str,
    angle_rad: float | None,
    k0: complex | None,
    plan: Plan,
    bench: Bench,
) -> Zone:
    def in_primary(stem: str) -> ComplexArray | None:
        if (given := getattr(table, key := f"{stem}_secondary_ohm")) is not None:
            return np.array(
                np.multiply(given, primary_per_secondary(plan.table.settings, key)), complex
            )
        given = getattr(table, f"{stem}_ohm")
        return None if given is None else np.array(given, complex)

    angle_rad = math.radians(table.angle_deg) if table.angle_deg else angle_rad
    if angle_rad is None:
        raise Refusal("angle_deg", "is missing. Add it, here or in [settings].")
    reach, corners, earth = map(in_primary, ("reach", "corners", "earth_corners"))
    if corners is None:
        assert reach is not None
        corners = reach * cmath.rect(1, angle_rad) * _CIRCLE
    sign = -1 if table.reverse else 1
    earth = corners if earth is None else earth
    signal = table.signal or (TRIP if table.trips and TRIP in plan.table.signals else None)
    zone = Zone(
        name=name,
        shape="polygon" if reach is None else "mho",
        earth=sign * np.append(earth, earth[0]),
        phase=sign * np.append(corners, corners[0]),
        angle_rad=angle_rad + math.pi * table.reverse,
        k0=k0 if table.k0 is None else table.k0,
        delay_ms=table.delay_ms,
        trips=table.trips,
        signal=signal and bench.signal(signal, "signal"),
    )
    if not (zone.reach_ohm and zone.boundary_ohm("AG", zone.angle_rad)):
        raise Refusal((), "has no reach along its angle. Give its corners as if it looked forward.")
    return zone


def _own_zones(bench: Bench, trip_is_watched: bool) -> Iterator[Zone]:
    protection = bench.config(bench.relay).protection
    group = protection.groups[protection.initial_group]
    earth, phase = (zone_outlines(group, each) for each in (FaultType.AG, FaultType.BC))
    for name, zone in zip(earth, (group.zone1, group.zone2, group.zone3), strict=True):
        yield Zone(
            name=name,
            shape=zone.shape.value,
            earth=earth[name],
            phase=phase[name],
            angle_rad=math.radians(zone.angle_deg + 180 * (zone is group.zone3)),
            k0=zone.k0,
            delay_ms=zone.delay_ms,
            trips=zone.trips,
            signal=TRIP if zone.trips and trip_is_watched else None,
        )
