"""A relay's logical nodes and control blocks."""

import re
from collections.abc import Iterator

from scl import signals
from scl.building import links
from scl.building.device import Block, IedDraft, InputBinding, Node, Part, data_set_element
from scl.building.elements import element_nodes, indicated_members, sent_members
from scl.config import ExchangeMode
from scl.devices.identity import write_private
from scl.devices.relay import SUPERVISORS
from scl.errors import SclError
from scl.markup import E
from scl.reading.elements import Element
from scl.settings.line import LineNode
from scl.settings.relay import RelaySettings, write_settings
from scl.settings.standard import GROUPS, MODE, MODES, SIMULATION, Written

_NODES = (
    Node("LPHD_Relay", 1, "The device"),
    Node("RREC", 1, "Auto-reclose"),
    Node("RFLO", 1, "Fault locator"),
    Node("MMXU", 1, "Measurements"),
    Node("MSQI", 1, "Sequence quantities"),
    Node("RDRE", 1, "Fault recorder"),
)
_REPORTED = (
    Part(signals.TRIP, "ST"),
    *(Part(f"RFLO1.{name}", "MX") for name in ("FltDiskm", "FltR")),
    Part("RFLO1.FltLoop", "ST"),
)
_STATES = "LLN0.Beh LLN0.Health LPHD1.PhyHealth LPHD1.Sim RREC1.AutoRecSt RDRE1.RcdMade"
_BUFFERED = (*_REPORTED, *(Part(each, "ST") for each in _STATES.split()))
# A blocking scheme trips unless it is blocked. The pilot block is repeated this often, so that the
# far end finds a failed channel or relay before it would trip.
_GUARD_MS = 4
# 57 leaves room for MU_ and MU01 within a logical device's name of 64.
_IED_NAME = re.compile(r"[A-Za-z][0-9A-Za-z_]{0,56}")


def relay_device(
    settings: RelaySettings, inputs: list[InputBinding], simulation: bool = True
) -> IedDraft:
    terminal = settings.terminal
    if not _IED_NAME.fullmatch(terminal.name):
        raise SclError(
            "bad_name",
            f"{terminal.name!r} cannot name an IED. Name bus {terminal.bus!r} with up to 55 "
            "letters, digits and underscores, beginning with a letter.",
        )
    inputs = list({each.int_addr: each for each in inputs}.values())
    written = write_settings(settings)
    values = written.values | {"LPHD1": [(each, None) for each in SIMULATION.write(simulation)]}
    nodes = [
        *_NODES,
        *element_nodes(settings.elements),
        *(_line_node(*each, len(settings.network.sections)) for each in written.line_nodes),
        *_exchange_nodes(settings),
    ]
    return IedDraft(
        name=terminal.name,
        desc=f"Line protection of circuit {terminal.circuit} at bus {terminal.bus}",
        type="Line protection",
        ld_inst=signals.IED_LD,
        private=write_private("relay", terminal, written.private),
        services=_services(),
        own_values=[(each, None) for each in MODE.write(MODES["on"])],
        nodes=[
            *(node._replace(values=values.get(node.name, ())) for node in nodes),
            *_supervisors(inputs),
        ],
        blocks=[
            *_blocks(settings),
            Block(links.PROTECTION, "Starts and operations", [*indicated_members(nodes)]),
        ],
        links=inputs,
        own_type="LLN0_Relay",
        reports=_reports(),
        setting_control=[
            E.SettingControl(
                numOfSGs=str(len(GROUPS)),
                actSG=str(written.active_group),
                desc="The parallel circuit is 1 in service, 2 open, 3 earthed",
            )
        ],
    )


def _services() -> list[Element]:
    plain = "DynAssociation SettingGroups GetDirectory GetDataObjectDefinition GetDataSetValue"
    return [
        *map(E, plain.split()),
        E.ReadWrite(),
        E.ConfDataSet(max="20", maxAttributes="256"),
        E.ConfReportControl(max="4"),
        E.GetCBValues(),
        E.ReportSettings(
            dict.fromkeys(("datSet", "rptID", "optFields", "bufTime", "trgOps", "intgPd"), "Dyn")
        ),
        E.FileHandling(),
        E.GOOSE(max="16"),
        E.ClientServices(goose="true", sv="true"),
        E.SupSubscription(maxGo="32", maxSv="8"),
    ]


def _reports() -> list[Element]:
    def control(fields: str, instances: int, **attributes: str) -> Element:
        fields += " seqNum timeStamp dataSet reasonCode dataRef configRef"
        return E.ReportControl(
            E.TrgOps(dchg="true", qchg="true", dupd="true", gi="true"),
            E.OptFields(dict.fromkeys(fields.split(), "true")),
            E.RptEnabled(max=str(instances)),
            **attributes,
            confRev="1",
        )

    return [
        data_set_element("Events", "The trip and the location", signals.IED_LD, _REPORTED),
        data_set_element("Scada", "Those, and the relay's state", signals.IED_LD, _BUFFERED),
        control("", 1, name="urcb01", datSet="Events", buffered="false", indexed="false"),
        control("entryID bufOvfl", 2, name="brcb", datSet="Scada", buffered="true"),
    ]


def _line_node(section: int, about: LineNode, sections: int) -> Node:
    if about.has_length:
        node_type = "ZLIN_Coupled" if about.pair else "ZLIN"
    else:
        node_type = "ZLIN_Mutual" if about.pair else "ZLIN_Parallel"
    desc = f"{about.desc}, section {section}" if sections > 1 else about.desc
    return Node(node_type, section, desc, about.prefix)


def _requesters(settings: RelaySettings) -> list[int]:
    return [bay.circuit for bay in settings.network.neighbours(settings.terminal)]


def _exchange_nodes(settings: RelaySettings) -> Iterator[Node]:
    way, requesters = settings.exchange.way, _requesters(settings)
    if requesters and way is ExchangeMode.FREEZE:
        yield Node("MMXU_Currents", 1, "3I0, frozen on a neighbour's trip", "Frz")
    if requesters and way is ExchangeMode.REQUEST:
        yield Node("GGIO", 1, "Request for the neighbours' 3I0", "Req")
        for circuit in requesters:
            yield Node("GGIO", circuit, f"Reply to circuit {circuit}: the window", "Rep")
            yield Node("MMXU_Currents", circuit, f"Reply to circuit {circuit}: in the fault", "Rep")
            yield Node("MMXU_Currents", circuit, f"Reply to circuit {circuit}: before it", "Pre")


def _exchanged(data_objects: tuple[str, ...]) -> Iterator[Part]:
    for each in data_objects:
        if ".IntIn" in each:
            yield from (Part(each, "ST", "stVal"), Part(each, "ST", "q"))
        elif ".AnIn" in each:
            yield from (Part(each, "MX", "mag.f"), Part(each, "MX", "q"))
        else:
            yield Part(each, "MX")


def _blocks(settings: RelaySettings) -> Iterator[Block]:
    commands = sent_members(settings.elements, links.TRIP)
    # The reclose follows the trip's general and q, where the first release's subscribers expect it.
    commands[2:2] = (Part(signals.RECLOSE, "ST", name) for name in ("general", "q"))
    yield Block(links.TRIP, "Trip and reclose", commands, trips=True)
    pilot = Block(links.PILOT, "To the far end", sent_members(settings.elements, links.PILOT))
    blocking = settings.protection.initial.scheme.pilot == "blocking"
    yield pilot._replace(max_time_ms=_GUARD_MS) if blocking else pilot
    way, requesters = settings.exchange.way, _requesters(settings)
    if requesters and way is ExchangeMode.REQUEST:
        yield Block(links.REQUEST, "Asks the neighbours for 3I0", [*_exchanged(signals.REQUEST)])
        for circuit in requesters:
            members = [*_exchanged(signals.reply_to(circuit))]
            yield Block(links.reply_block(circuit), f"Currents for circuit {circuit}", members)
    if requesters and way in links.RESIDUALS:
        name, data_object = links.RESIDUALS[way]
        # Flat, since many relays cannot subscribe to a structure.
        attributes = ("cVal.mag.f", "cVal.ang.f", "q", "t")
        yield Block(name, "3I0", [Part(data_object, "MX", each) for each in attributes])


def _supervisors(inputs: list[InputBinding]) -> Iterator[Node]:
    for kind, (ln_class, pointer) in SUPERVISORS.items():
        senders = dict.fromkeys(link.sender for link in inputs if link.sender.kind == kind)
        for inst, sender in enumerate(senders, 1):
            reference = f"{sender.ld_name}/LLN0.{sender.block}"
            value = Written(f"{pointer}.setSrcRef", "The control block", reference)
            yield Node(ln_class, inst, f"{sender.block} of {sender.ied}", values=[(value, None)])
