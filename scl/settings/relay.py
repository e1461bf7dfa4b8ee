"""A relay's settings as a whole: shared out between its nodes and its Private, and read back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from linemath.network import Network, Terminal
from linemath.settings.model import ProtectionSettings
from scl.config import ExchangeSettings, RecloseSettings
from scl.declarations import Basis, ProtectionElement
from scl.reading.document import Ied
from scl.reading.elements import Element, attribute, child, error_at
from scl.reading.literals import whole_number
from scl.reading.nodes import LogicalNode
from scl.settings.line import LineNode, SectionRecord, read_section, write_section
from scl.settings.private import ExternalValues, elements_by_name, only, read_record, write_record
from scl.settings.protection import read_protection, write_protection
from scl.settings.standard import FREQUENCY, GROUPS, NOMINAL_VOLTAGE, RECLOSE, Written
from scl.signals import IED_LD

MAX_CIRCUITS = 8

_PARTS = ["network", "section", "protection", "exchange", "reclose"]
_NO_TEXT = ExternalValues(usual={"section.name": ""})


@dataclass(frozen=True)
class RelaySettings:
    terminal: Terminal
    network: Network
    elements: Sequence[ProtectionElement]
    protection: ProtectionSettings
    exchange: ExchangeSettings
    reclose: RecloseSettings


class WrittenSettings(NamedTuple):
    values: dict[str, list[tuple[Written, int | None]]]  # by node, each with its settings group
    line_nodes: list[tuple[int, LineNode]]  # each with its section's number
    active_group: int
    private: list[Element]


def write_settings(settings: RelaySettings) -> WrittenSettings:
    network, terminal = settings.network, settings.terminal
    nominal_v = network.nominal_v(terminal.bus)
    rated = (*FREQUENCY.write(network.frequency_hz), *NOMINAL_VOLTAGE.write(nominal_v))
    values: dict[str, list[tuple[Written, int | None]]] = {"TVTR1": [(w, None) for w in rated]}
    protection, in_nodes = write_protection(settings.elements, settings.protection)
    for node, each, group in in_nodes:
        values.setdefault(node, []).append((each, group))
    reclose = vars(settings.reclose)
    values["RREC1"] = [(w, None) for name in RECLOSE for w in RECLOSE[name].write(reclose[name])]
    external = _network_external(network.frequency_hz, nominal_v)
    private = [write_record("network", network, external)]
    line_nodes = []
    for number, section in enumerate(network.sections, 1):
        record, nodes = write_section(section, terminal.circuit, network.z0m_known)
        private.append(write_record("section", record, _NO_TEXT))
        for about, written in nodes:
            line_nodes.append((number, about))
            values[f"{about.prefix}ZLIN{number}"] = [(each, None) for each in written]
    external = ExternalValues({f"reclose.{name}": None for name in RECLOSE})
    private.append(protection)
    private += (write_record(n, getattr(settings, n), external) for n in ("exchange", "reclose"))
    active_group = GROUPS.index(settings.protection.initial_group) + 1
    return WrittenSettings(values, line_nodes, active_group, private)


def read_settings(
    ied: Ied,
    private: Element,
    terminal: Terminal,
    elements: Sequence[ProtectionElement],
    plugins: Sequence[ProtectionElement],
) -> RelaySettings:
    parts = elements_by_name(private, _PARTS)
    network = _read_network(ied, private, parts, terminal)
    nodes = {name for ld_inst, name in ied.nodes if ld_inst == IED_LD}
    protection = read_protection(
        elements,
        plugins,
        Basis(network, terminal),
        only(parts, "protection"),
        nodes,
        partial(own_node, ied),
    )
    reclose = {f"reclose.{n}": form.read(own_node(ied, "RREC1")) for n, form in RECLOSE.items()}
    rest = private, ExternalValues(reclose)
    return RelaySettings(
        terminal,
        network,
        [*elements, *(each for each in plugins if each.name in protection.plugins)],
        replace(protection, initial_group=GROUPS[_active_group(ied) - 1]),
        read_record(ExchangeSettings, "exchange", only(parts, "exchange"), *rest),
        read_record(RecloseSettings, "reclose", only(parts, "reclose"), *rest),
    )


def own_node(ied: Ied, name: str, ld_inst: str = IED_LD) -> LogicalNode:
    if (ld_inst, name) not in ied.nodes:
        raise error_at(
            ied.element,
            "no_node",
            f"it has no logical node {ld_inst}/{name}. Put it back, or build the file again.",
        )
    return ied.nodes[ld_inst, name]


def _network_external(frequency_hz: float, nominal_v: float) -> ExternalValues:
    fixed = {
        "network.frequency_hz": frequency_hz,
        "network.sections": (),
        "network.z0m_known": True,
        # The load flow of the moment is no setting.
        "network.sources.angle_rad": 0.0,
        "network.sources.emf_pu": 1.0,
        "network.sources.learnt": False,
    }
    return ExternalValues(fixed, {"network.buses.nominal_v": nominal_v})


def _read_network(
    ied: Ied, private: Element, parts: dict[str, list[Element]], terminal: Terminal
) -> Network:
    rated = own_node(ied, "TVTR1")
    external = _network_external(FREQUENCY.read(rated), NOMINAL_VOLTAGE.read(rated))
    network = read_record(Network, "network", only(parts, "network"), private, external)
    elements = parts.get("section", [])
    records = [read_record(SectionRecord, "section", e, e, _NO_TEXT) for e in elements]
    if problem := _inconsistency(network, records, terminal):
        raise error_at(private, "bad_network", f"{problem}. Mend it, or build the file again.")
    found = [
        read_section(record, element, terminal.circuit, partial(_zlin, ied, number))
        for number, (record, element) in enumerate(zip(records, elements, strict=True), 1)
    ]
    return replace(
        network,
        sections=tuple(section for section, _ in found),
        z0m_known=all(known for _, known in found),
    )


def _zlin(ied: Ied, section: int, prefix: str) -> LogicalNode:
    return own_node(ied, f"{prefix}ZLIN{section}")


def _inconsistency(
    network: Network, sections: list[SectionRecord], terminal: Terminal
) -> str | None:
    circuits = sorted(each.number for each in network.circuits)
    if not 0 < len(circuits) <= MAX_CIRCUITS:
        return f"a corridor has 1 to {MAX_CIRCUITS} <circuits>"
    if circuits != sorted({number for each in sections for number in each.circuits}):
        return "<network> and the <section> elements do not name the same circuits"
    ends = {bus for each in network.circuits for bus in (each.from_bus, each.to_bus)}
    ends |= {each.bus for each in (*network.taps, *network.adjacent_lines)}
    if any(each.circuit not in circuits or not each.length_m for each in network.taps):
        return "each of <taps> needs a length, and one of the <circuits>"
    unknown = (ends | {each.bus for each in network.sources}) - {b.name for b in network.buses}
    if unknown:
        return f"bus {min(unknown)!r} is not among the <buses>"
    if terminal not in network.terminals:
        return f"circuit {terminal.circuit} does not end at bus {terminal.bus!r}"
    return None


def _active_group(ied: Ied) -> int:
    control = child(own_node(ied, "LLN0").element, "SettingControl")
    if control is None:
        return 1
    return whole_number(attribute(control, "actSG", "1"), control, "actSG", 1, len(GROUPS))
