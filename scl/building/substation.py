"""The primary plant: a substation for each bus, its bays, and the lines between them."""

from linemath.network import Bus, Network, Terminal
from scl import signals
from scl.building.links import unit_name
from scl.markup import Lines, decimal, nested

_FUNCTIONS = (("PDIS", 1), ("PDIS", 2), ("PDIS", 3), ("PTOC", 1), ("PTRC", 1), ("RFLO", 1))


def substations(network: Network) -> Lines:
    lines: Lines = []
    for bus in network.buses:
        if bays := [each for each in network.terminals if each.bus == bus.name]:
            lines += _substation(bus, bays, network.frequency_hz)
    return lines


def overhead_lines(network: Network) -> Lines:
    lines: Lines = []
    for circuit in network.circuits:
        ends = [Terminal(bus, circuit.number) for bus in (circuit.from_bus, circuit.to_bus)]
        terminals = [_terminal(end.bus, _bay_name(end), "Line") for end in ends]
        equipment = nested('ConductingEquipment name="Conductors" type="LIN"', terminals)
        lines += nested(f'Line name="Circuit{circuit.number}"', equipment)
    return lines


def _substation(bus: Bus, bays: list[Terminal], frequency_hz: float) -> Lines:
    level = [f'<Voltage unit="V" multiplier="k">{decimal(bus.nominal_v / 1e3)}</Voltage>']
    level += nested('Bay name="Busbar"', [_node(bus.name, "Busbar", "Bus")])
    for bay in bays:
        level += _bay(bay)
    start = f'VoltageLevel name="HV" nomFreq="{decimal(frequency_hz)}" numPhases="3"'
    return nested(f'Substation name="{bus.name}"', nested(start, level))


def _bay(bay: Terminal) -> Lines:
    name = _bay_name(bay)

    def equipment(label: str, kind: str, nodes: tuple[str, ...], ln_class: str) -> Lines:
        ends = [_terminal(bay.bus, "Busbar" if node == "Bus" else name, node) for node in nodes]
        start = f'ConductingEquipment name="{label}" type="{kind}"'
        if ln_class.startswith("X"):
            return nested(start, [_unit_node(bay, ln_class, 1), *ends])
        for inst, phase in enumerate("ABCN", 1):
            link = _unit_node(bay, ln_class, inst)
            ends.append(f'<SubEquipment name="{phase}" phase="{phase}">{link}</SubEquipment>')
        return nested(start, ends)

    return nested(
        f'Bay name="{name}"',
        [
            *(_link(bay.name, signals.IED_LD, *function) for function in _FUNCTIONS),
            *equipment("QA1", "CBR", ("Bus", "Breaker"), "XCBR"),
            *equipment("BC1", "CTR", ("Breaker", "Line"), "TCTR"),
            *equipment("BA1", "VTR", ("Bus",), "TVTR"),
            *equipment("QC1", "DIS", ("Line", "grounded"), "XSWI"),
            *(_node(bay.bus, name, each) for each in ("Breaker", "Line", "grounded")),
        ],
    )


def _bay_name(bay: Terminal) -> str:
    return f"Circuit{bay.circuit}"


def _unit_node(bay: Terminal, ln_class: str, inst: int) -> str:
    return _link(unit_name(bay), signals.UNIT_LD, ln_class, inst)


def _link(ied: str, ld_inst: str, ln_class: str, inst: int) -> str:
    return f'<LNode iedName="{ied}" ldInst="{ld_inst}" lnClass="{ln_class}" lnInst="{inst}"/>'


def _node(bus: str, bay: str, name: str) -> str:
    return f'<ConnectivityNode name="{name}" pathName="{bus}/HV/{bay}/{name}"/>'


def _terminal(bus: str, bay: str, node: str) -> str:
    return (
        f'<Terminal connectivityNode="{bus}/HV/{bay}/{node}" substationName="{bus}" '
        f'voltageLevelName="HV" bayName="{bay}" cNodeName="{node}"/>'
    )
