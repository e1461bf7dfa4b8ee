"""The tables of taps, adjacent lines, series capacitors, reactors and tapped transformers."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

from pydantic import Field

from linemath.network import (
    AdjacentLine,
    Bus,
    Capacitor,
    Network,
    Place,
    Reactor,
    Section,
    Tap,
    Transformer,
    sequence_values,
)
from twinline.files.schema.impedances import OwnValues, metres
from twinline.files.schema.places import BusName, Distance, PlaceTable, circuit_number
from twinline.files.schema.sections import (
    Length,
    UniformValues,
    Velocity,
    build_section,
    check_needs,
)
from twinline.files.syntax.documents import Refusal, Table, suggest, under

MAX_TAPS = 4
MAX_OF_A_KIND = 8


class LegTable(OwnValues):
    length_km: Length | None = None
    length_miles: Length | None = None
    velocity_km_per_s: Velocity | None = None
    """The leg's own, as are its impedances and capacitances."""

    def section(self, ratio: float | None) -> tuple[Section, set[str]]:
        values = {key: getattr(self, key) for key in LegTable.model_fields}
        return build_section(UniformValues.model_construct(**values), (1,), ratio)


class TapTable(LegTable):
    bus: BusName
    """At the leg's far end. Its bay is named like `T1`. Taps of different circuits may share a
    bus."""
    circuit: int | None = None
    distance_km: Distance | None = None
    distance_miles: Distance | None = None
    """Where the tee is; on the first circuit, if none is given."""


class AdjacentTable(LegTable):
    from_bus: BusName
    to_bus: BusName
    """An adjacent line runs from a bus of the corridor to a new one."""


class CapacitorTable(PlaceTable):
    x_ohm: float = Field(ge=0.01, le=10_000)
    """Its reactance."""
    varistor_kv: float | None = Field(default=None, ge=0.1, le=3000)
    """The peak voltage at which the varistor conducts 1 kA, as the 23rd power."""
    behind_vts: bool = False
    """At an end: the bay's VTs are on its line side."""
    bypassed: bool = False
    """Before the shot."""
    bypass_mj: float | None = Field(default=None, gt=0, le=1000)
    bypass_ka: float | None = Field(default=None, gt=0, le=1000)
    """The varistor's energy, or its peak current, at which that phase is bypassed."""
    bypass_delay_ms: float = Field(default=1000 * Capacitor.bypass_delay_s, ge=0, le=1000)
    """Until the bypass closes."""
    reinsert_ms: float | None = Field(default=None, ge=20, le=60_000)
    """From then until it opens; else never."""


class ReactorTable(PlaceTable):
    mvar: float = Field(ge=0.01, le=2000)
    """At a circuit's end, it stands on the line's side of the CTs."""
    neutral_ohm: float = Field(default=0, ge=0, le=1e5)
    """From its star point to earth."""


class TransformerTable(PlaceTable):
    mva: float = Field(ge=0.01, le=5000)
    """Its rating."""
    impedance_percent: float = Field(default=12, ge=1, le=50)
    """On that rating."""
    load_mw: float = Field(default=0, ge=0)
    load_mvar: float = Field(default=0, ge=0)
    """A constant impedance, which draws this at nominal voltage."""
    earthed: bool = False
    """An earthed star over a delta, which shares the zero-sequence current."""


class EquipmentTables(Table):
    tap: list[TapTable] = Field(default=[], max_length=MAX_TAPS)
    """A leg to a further bus, with a breaker and a relay."""
    adjacent: list[AdjacentTable] = Field(default=[], max_length=MAX_OF_A_KIND)
    """A line out of the corridor, which no relay protects."""
    capacitor: list[CapacitorTable] = Field(default=[], max_length=MAX_OF_A_KIND)
    """A series capacitor."""
    reactor: list[ReactorTable] = Field(default=[], max_length=MAX_OF_A_KIND)
    """A shunt reactor."""
    transformer: list[TransformerTable] = Field(default=[], max_length=MAX_OF_A_KIND)
    """A tapped transformer, with no bay."""


def with_equipment(
    network: Network, tables: EquipmentTables, ratio: float | None, needs: Collection[str]
) -> Network:
    """Add the equipment to the network. `ratio` turns secondary ohms into primary."""
    for index, tap in enumerate(tables.tap):
        with under("tap", index):
            network = _with_tap(network, tap, ratio, needs)
    for index, line in enumerate(tables.adjacent):
        with under("adjacent", index):
            network = _with_adjacent_line(network, line, ratio)
    for index, bank in enumerate(tables.capacitor):
        with under("capacitor", index):
            for capacitor in capacitors_of(bank, network):
                network = _with_capacitor(network, capacitor)
    for index, reactor in enumerate(tables.reactor):
        with under("reactor", index):
            reactors = (
                Reactor(place, 1e6 * reactor.mvar, reactor.neutral_ohm)
                for place in _on_each_circuit(reactor, network)
            )
            network = replace(network, reactors=(*network.reactors, *reactors))
    for index, transformer in enumerate(tables.transformer):
        with under("transformer", index):
            built = _transformer(transformer, network)
            network = replace(network, transformers=(*network.transformers, built))
    return network


def _with_tap(
    network: Network, table: TapTable, ratio: float | None, needs: Collection[str]
) -> Network:
    circuit = circuit_number(network, table.circuit)
    distance_m, length_m = metres(table, "distance"), network.length_m(circuit)
    if distance_m is None:
        raise Refusal("distance_km", "is missing. Add it: how far along the line the tee is.")
    if distance_m > length_m:
        raise Refusal(
            "distance_km" if table.distance_miles is None else "distance_miles",
            f"lies past the end of circuit {circuit}. Give 0 to {length_m / 1000:g} km.",
        )
    section, missing = table.section(ratio)
    check_needs(missing, needs)
    tap = Tap(bus=table.bus, circuit=circuit, distance_m=distance_m, **_leg_values(section))
    buses, like = network.buses, network.circuit(circuit).from_bus
    shared = any(each.bus == tap.bus for each in network.taps) and not network.tap(*tap.terminal)
    if not (shared and network.nominal_v(tap.bus) == network.nominal_v(like)):
        buses = _with_bus(network, "bus", tap.bus, like)
    return replace(
        network, buses=buses, taps=(*network.taps, tap), missing=network.missing | missing
    )


def _with_adjacent_line(network: Network, table: AdjacentTable, ratio: float | None) -> Network:
    bays = {each.bus: each for each in reversed(network.terminals)}
    if table.from_bus not in bays:
        raise Refusal("from_bus", f"is no bus at which a circuit ends. {suggest('', sorted(bays))}")
    section, missing = table.section(ratio)
    if "z1_ohm" in missing and not table.model_fields_set & OwnValues.model_fields.keys():
        values = _like_circuit(network, bays[table.from_bus].circuit, section)
    else:
        check_needs(missing, ("z1_ohm", "z0_ohm"))
        values = _leg_values(section)
    line = AdjacentLine(bus=table.to_bus, from_bus=table.from_bus, **values)
    buses = _with_bus(network, "to_bus", line.bus, like=line.from_bus)
    return replace(network, buses=buses, adjacent_lines=(*network.adjacent_lines, line))


def _with_bus(network: Network, key: str, name: str, like: str) -> tuple[Bus, ...]:
    if any(each.name == name for each in network.buses):
        raise Refusal(key, f"is {name}, which another line ends at. Name a bus of its own.")
    return (*network.buses, Bus(name, network.nominal_v(like)))


def _leg_values(section: Section) -> dict[str, Any]:
    z1, z0 = section.z_sequence(section.circuits[0])
    c1, c0 = sequence_values(section.c_f_per_m[:3, :3])
    values = {"length_m": section.length_m, "velocity_m_per_s": section.velocity_m_per_s}
    return values | {"z1_ohm": z1, "z0_ohm": z0, "c1_f_per_m": c1.real, "c0_f_per_m": c0.real}


def _like_circuit(network: Network, circuit: int, own: Section) -> dict[str, Any]:
    """The values of a leg that is built like the longest section of a circuit."""
    like = max(network.route(circuit), key=lambda section: section.length_m)
    rows = like.rows(circuit)
    z, c = like.z_ohm_per_m[rows, rows], like.c_f_per_m[rows, rows]
    velocity = own.velocity_m_per_s or like.velocity_m_per_s
    return _leg_values(replace(own, z_ohm_per_m=z, c_f_per_m=c, velocity_m_per_s=velocity))


def _on_each_circuit(table: PlaceTable, network: Network) -> Iterator[Place]:
    """A table that gives a distance and no circuit stands for one on every circuit."""
    if table.circuit is not None or table.bus or table.leg:
        yield table.place(network)
    else:
        for circuit in network.circuits:
            yield table.model_copy(update={"circuit": circuit.number}).place(network)


def capacitors_of(table: CapacitorTable, network: Network) -> Iterator[Capacitor]:
    for key in ("bypass_mj", "bypass_ka"):
        if getattr(table, key) and not table.varistor_kv:
            raise Refusal(key, "is the varistor's, which is not given. Add varistor_kv.")
    if table.reinsert_ms and not (table.bypass_mj or table.bypass_ka):
        raise Refusal("reinsert_ms", "follows a bypass. Add bypass_mj or bypass_ka.")
    for place in _on_each_circuit(table, network):
        if place == Place(bus=place.bus):
            raise Refusal(
                "bus",
                "is no place for a series capacitor. Give distance_km, which is 0 at the line's "
                "first bus; or add beyond_km for one on an adjacent line.",
            )
        ends = (network.place_of(each) for each in network.ends(place.circuit or 0))
        end = next((each for each in ends if each.is_at(place)), None)
        if table.behind_vts and end is None:
            raise Refusal("behind_vts", "is for a bank at an end of the line. Remove it.")
        yield Capacitor(
            end or place,
            table.x_ohm,
            table.varistor_kv and 1e3 * table.varistor_kv,
            table.behind_vts,
            table.bypassed,
            table.bypass_mj and 1e6 * table.bypass_mj,
            table.bypass_ka and 1e3 * table.bypass_ka,
            table.bypass_delay_ms / 1000,
            table.reinsert_ms and table.reinsert_ms / 1000,
        )


def _with_capacitor(network: Network, capacitor: Capacitor) -> Network:
    place = capacitor.place
    others = [each for each in network.capacitors if each.place.is_on_line_of(place)]
    if any(each.place.is_at(place) for each in others):
        raise Refusal("distance_km", "is the place of another bank. Give the two as one.")
    adjacent = next((each for each in network.adjacent_lines if each.bus == place.leg), None)
    leg = network.tap(place.leg, place.circuit) or adjacent
    line_ohm = (leg.z1_ohm if leg else network.z1_ohm(place.circuit or 0)).imag
    total_ohm = sum(each.x_ohm for each in (*others, capacitor))
    if line_ohm and total_ohm >= line_ohm:
        raise Refusal(
            "x_ohm",
            f"makes {total_ohm:g} ohm of capacitors in a line of {line_ohm:.4g} ohm, which would "
            "resonate with its sources. Give less, in primary ohms.",
        )
    return replace(network, capacitors=(*network.capacitors, capacitor))


def _transformer(table: TransformerTable, network: Network) -> Transformer:
    load_mva = complex(table.load_mw, table.load_mvar)
    if abs(load_mva) > 2 * table.mva:
        raise Refusal(
            "load_mw" if table.load_mw > table.load_mvar else "load_mvar",
            f"makes a load of {abs(load_mva):g} MVA on a transformer of {table.mva:g}. Check both.",
        )
    per_unit = table.impedance_percent / 100
    place = table.place(network)
    return Transformer(place, 1e6 * table.mva, per_unit, 1e6 * load_mva, table.earthed)
