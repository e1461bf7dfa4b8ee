"""The tables of a line and its sources, and the network that they describe."""

import cmath
import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from linemath.network import Area, Bus, Circuit, CircuitState, Network, Section, Source
from twinline.files.schema.equipment import EquipmentTables, with_equipment
from twinline.files.schema.impedances import Impedance, Ratio, check_inductive, metres
from twinline.files.schema.places import BusName
from twinline.files.schema.recorders import MAX_RECORDERS, Name, RecorderTable
from twinline.files.schema.sections import (
    MAX_CIRCUITS,
    CircuitNumber,
    SectionTable,
    UniformValues,
    build_section,
    check_needs,
)
from twinline.files.syntax.documents import Refusal, Table, under
from twinline.files.syntax.keys import Key

MAX_SECTIONS = 50
MAX_AREAS = 1000
MAX_SOURCES = 20


Kilovolts = Annotated[float, Field(ge=0.1, le=1500)]


class CircuitTable(Table):
    number: CircuitNumber
    """A bay is named for its bus and this, such as `S1` or `Q2`."""
    from_bus: BusName = "S"
    to_bus: BusName = "R"
    """One to eight letters. Distances count from `from_bus`."""
    state: CircuitState = CircuitState.IN_SERVICE
    """An earthed one is earthed at both ends."""
    nominal_kv: Kilovolts | None = None
    """The line's, if left out."""


class AreaTable(Table):
    name: str
    """Given in a location, as `area`."""
    from_km: float | None = Field(default=None, ge=0)
    from_miles: float | None = Field(default=None, ge=0)
    to_km: float | None = None
    to_miles: float | None = None
    """Its ends, from the first bus."""
    circuit: CircuitNumber | None = None
    """All, if left out."""
    fault_prone: bool = False
    """A location names the nearest such area."""
    no_reclose: bool = False
    """Reclosing is blocked when a location's range touches it."""


class LineTable(UniformValues, EquipmentTables):
    name: Name = ""
    """The file's, if left out."""
    towers: str | None = None
    """A tower list, beside this file."""
    frequency_hz: float | None = Field(default=None, ge=15, le=70)
    """Nominal."""
    nominal_kv: Kilovolts | None = None
    """Phase to phase."""
    parallel_state: Literal["in_service", "open", "earthed", "none"] | None = None
    """Of circuit 2. If left out, it is in service where a coupling is given."""
    # Real lines' data, which nobody has measured, were found to be this far off.
    z1_tolerance_percent: float = Field(default=10, ge=0, le=100)
    z0_tolerance_percent: float = Field(default=15, ge=0, le=100)
    """The errors in Z1, and in Z0 and Z0m, that a location's range must cover."""
    ct_ratio: Ratio | None = None
    vt_ratio: Ratio | None = None
    """For secondary ohms: `240`, `"1200/5"` or `[1200, 5]`."""
    circuit: list[CircuitTable] = Field(default=[], max_length=MAX_CIRCUITS)
    """In place of `parallel_state`: each circuit, with its buses."""
    section: list[SectionTable] = Field(default=[], max_length=MAX_SECTIONS)
    """Uniform stretches, listed from S. The line then has no length or impedance of its own."""
    area: list[AreaTable] = Field(default=[], max_length=MAX_AREAS)
    """Named parts of the route."""
    recorder: list[RecorderTable] = Field(default=[], max_length=MAX_RECORDERS)
    """Whose records are this line's."""

    @property
    def primary_per_secondary(self) -> float | None:
        return self.vt_ratio / self.ct_ratio if self.vt_ratio and self.ct_ratio else None


class SimulatedLineTable(LineTable):
    """A scenario's [line]. Its relays are set from the line that is simulated."""

    z1_tolerance_percent: float = Field(default=1, ge=0, le=100)
    z0_tolerance_percent: float = Field(default=5, ge=0, le=100)
    """Lower in a scenario, whose relays know their line exactly."""


class SourceTable(Table):
    z1_ohm: Impedance | None = None
    z0_ohm: Impedance | None = None
    """Behind the bus."""
    sir: float | None = Field(default=None, ge=0.001, le=10_000)
    """Source-to-line impedance ratio, against the bus's first circuit. Alone it multiplies that
    circuit's Z1 and Z0. Beside `z1_ohm` it scales the given impedances."""
    earthed: bool = True
    """False leaves no zero-sequence path."""
    angle_deg: float = Field(default=0, ge=-360, le=360)
    """A lead of its own."""
    lag_behind_s_deg: float | None = Field(default=None, ge=-360, le=360)
    """In place of that: how far it lags the source at S."""
    emf_pu: float = Field(default=1, ge=0, le=2)
    """Of nominal voltage."""


class BusSourceTable(SourceTable):
    bus: BusName
    """Only in `[[source]]`: the bus that it feeds."""


class SourceTables(Table):
    """The sources and the load angle, at the top of both a line file and a scenario."""

    load_angle_deg: float = Field(default=0, ge=-180, le=180)
    """The lead of the sources at a `from_bus`, such as S."""
    source_s: SourceTable | None = None
    source_r: SourceTable | None = None
    source_t: SourceTable | None = None
    """The sources at buses S, R and T."""
    source: list[BusSourceTable] = Field(default=[], max_length=MAX_SOURCES)
    """A source at any bus."""

    def source_tables(self) -> Iterator[tuple[Key, str, SourceTable]]:
        for bus, named in zip("SRT", (self.source_s, self.source_r, self.source_t), strict=True):
            if named:
                yield (f"source_{bus.lower()}",), bus, named
        for index, table in enumerate(self.source):
            yield ("source", index), table.bus, table


def build_line(line: LineTable, needs: Collection[str], parallel: bool = False) -> Network:
    """The line without its sources. `needs` are the keys that the job cannot do without."""
    if line.frequency_hz is None:
        raise Refusal("frequency_hz", "is missing. Add it: 50 or 60.")
    circuits = _circuits(line, parallel)
    sections, missing = _sections(line, tuple(each.number for each in circuits), needs)
    buses = _buses(line, circuits)
    if not all(bus.nominal_v for bus in buses):
        missing.add("nominal_kv")
        check_needs({"nominal_kv"}, needs)
    network = Network(
        line.frequency_hz,
        buses,
        circuits,
        sections,
        z1_tolerance=line.z1_tolerance_percent / 100,
        z0_tolerance=line.z0_tolerance_percent / 100,
        z0m_known="z0m_ohm" not in missing,
        missing=frozenset(missing),
    )
    for index, circuit in enumerate(circuits):
        if not network.route(circuit.number):
            raise Refusal(
                ("circuit", index), "runs in no section. Add its number to a section's circuits."
            )
    network = with_equipment(network, line, line.primary_per_secondary, needs)
    return replace(network, areas=tuple(_areas(line, network)))


def with_sources(network: Network, tables: SourceTables) -> Network:
    """Add the sources. The first bus's comes first: its phase A times the inception."""
    names = [bus.name for bus in network.buses]
    behind = {each.bus: each.from_bus for each in network.adjacent_lines}
    own_lead_deg = next(
        (each.angle_deg for _, bus, each in tables.source_tables() if bus == "S"), 0
    )
    sources: dict[str, Source] = {}
    for key, bus, table in tables.source_tables():
        if bus not in names:
            raise Refusal(
                key, f"is at bus {bus}, where no circuit ends. Use one of {', '.join(names)}."
            )
        if bus in sources:
            raise Refusal(
                key, f"is a second source at bus {bus}. Give their parallel impedance as one."
            )
        leads = any(circuit.from_bus == behind.get(bus, bus) for circuit in network.circuits)
        lead_deg = tables.load_angle_deg if leads else 0.0
        with under(*key):
            if table.lag_behind_s_deg is not None:
                if bus == "S" or table.angle_deg:
                    raise Refusal("lag_behind_s_deg", "cannot serve here. Give only angle_deg.")
                lead_deg = tables.load_angle_deg + own_lead_deg - table.lag_behind_s_deg
            sources[bus] = _source(network, bus, table, lead_deg)
    names = [name for bus in names for name in names if behind.get(name, name) == bus]
    return replace(network, sources=tuple(sources[name] for name in names if name in sources))


def _source(network: Network, bus: str, table: SourceTable, lead_deg: float) -> Source:
    z1, z0 = table.z1_ohm, table.z0_ohm
    for key, value in (("z1_ohm", z1), ("z0_ohm", z0)):
        if value is not None:
            check_inductive(key, value)
    if table.sir is not None:
        bays = [each for each in network.terminals if each.bus == bus] or network.terminals
        circuit = bays[0].circuit
        line_z1 = network.z1_ohm(circuit)
        if not line_z1:
            raise Refusal("sir", "is a multiple of the line's Z1, which is not given. Add z1_ohm.")
        if z1 is None:
            z1, z0 = table.sir * line_z1, z0 or table.sir * network.z0_ohm(circuit)
        else:
            sized = cmath.rect(table.sir * abs(line_z1), cmath.phase(z1))
            z1, z0 = sized, z0 and z0 * sized / z1
    if z1 is None:
        raise Refusal("z1_ohm", "is missing. Add it, or sir.")
    angle_rad = math.radians(table.angle_deg + lead_deg)
    return Source(bus, z1, z0 if table.earthed else None, angle_rad, table.emf_pu)


def _circuits(line: LineTable, parallel: bool) -> tuple[Circuit, ...]:
    if not line.circuit:
        state = line.parallel_state or ("in_service" if parallel or _coupled(line) else "none")
        second = () if state == "none" else (Circuit(2, "S", "R", CircuitState(state)),)
        return (Circuit(1, "S", "R"), *second)
    if line.parallel_state is not None:
        raise Refusal(
            "parallel_state", "cannot stand beside [[circuit]] tables. Give each its state."
        )
    for index, table in enumerate(line.circuit):
        earlier = line.circuit[:index]
        if any(table.number == other.number for other in earlier):
            raise Refusal(("circuit", index, "number"), "is used twice. Number the circuits apart.")
        if table.from_bus == table.to_bus:
            raise Refusal(("circuit", index, "to_bus"), "is also its from_bus. Name the far bus.")
        if any((table.from_bus, table.to_bus) == (each.to_bus, each.from_bus) for each in earlier):
            raise Refusal(
                ("circuit", index, "from_bus"), "runs against another circuit. Swap it with to_bus."
            )
    return tuple(Circuit(c.number, c.from_bus, c.to_bus, c.state) for c in line.circuit)


def _coupled(line: LineTable) -> bool:
    """Whether any key implies a second circuit."""
    return (
        any(each.bay.endswith("2") for each in line.recorder)
        or any(
            len(table.x_ohm_per_km or ()) > 3
            or any(key.startswith(("z0m", "k0m", "xm_")) for key in table.model_fields_set)
            for table in (line, *line.section)
        )
        or any(2 in (table.circuits or ()) for table in line.section)
    )


def _buses(line: LineTable, circuits: tuple[Circuit, ...]) -> tuple[Bus, ...]:
    kilovolts: dict[str, float] = {}
    for index, circuit in enumerate(circuits):
        own = (line.circuit[index].nominal_kv if line.circuit else None) or line.nominal_kv or 0.0
        for bus in (circuit.from_bus, circuit.to_bus):
            if kilovolts.setdefault(bus, own) != own:
                raise Refusal(
                    ("circuit", index, "nominal_kv"),
                    f"is {own:g}, but bus {bus} is at {kilovolts[bus]:g} kV. Give this circuit "
                    "buses of its own.",
                )
    return tuple(Bus(name, 1000 * value) for name, value in kilovolts.items())


def _sections(
    line: LineTable, numbers: tuple[int, ...], needs: Collection[str]
) -> tuple[tuple[Section, ...], set[str]]:
    ratio = line.primary_per_secondary
    if not line.section:
        section, missing = build_section(line, numbers, ratio)
        check_needs(missing, needs)
        return (section,), missing
    for key in UniformValues.model_fields:
        if key in line.model_fields_set:
            raise Refusal(key, "cannot stand beside [[section]] tables. Move it into each section.")
    sections, missing = [], set()
    for index, table in enumerate(line.section):
        with under("section", index):
            circuits = tuple(table.circuits or numbers)
            if len(set(circuits) & set(numbers)) < len(circuits):
                known = ", ".join(map(str, numbers))
                raise Refusal("circuits", f"must name each circuit once, out of {known}.")
            built = build_section(table, circuits, ratio)
            check_needs(built.missing, needs)
        sections.append(built.section)
        missing |= built.missing
    return tuple(sections), missing


def _areas(line: LineTable, network: Network) -> Iterator[Area]:
    lengths = {each.number: network.length_m(each.number) for each in network.circuits}
    for index, table in enumerate(line.area):
        with under("area", index):
            if table.circuit is not None and table.circuit not in lengths:
                raise Refusal(
                    "circuit", f"is not on this line. Use one of {', '.join(map(str, lengths))}."
                )
            from_m, to_m = metres(table, "from"), metres(table, "to")
            if from_m is None or to_m is None:
                raise Refusal("from_km" if from_m is None else "to_km", "is missing. Add it.")
            length_m = lengths[table.circuit] if table.circuit else max(lengths.values())
            if not from_m <= to_m <= length_m * 1.001:
                raise Refusal(
                    "to_km",
                    f"must lie between from_km and the line's end at {length_m / 1000:g} km.",
                )
        yield Area(table.name, from_m, to_m, table.circuit, table.fault_prone, table.no_reclose)
