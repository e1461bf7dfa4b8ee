"""Who sends what to whom, as plain data."""

from dataclasses import dataclass, replace

from processbus.codec.link import format_mac
from scl.errors import SclError
from scl.reading.data_sets import reference_of
from scl.reading.document import ControlBlock, Document, Kind
from scl.reading.elements import Element, attribute, children, text
from scl.reading.inputs import SERVICES, comes_by_bus, origin_of
from scl.reading.streams import readable_address


@dataclass(frozen=True)
class Subscription:
    ied: str
    inputs: tuple[str, ...]  # each one's intAddr, or else what it is bound to


@dataclass(frozen=True)
class Flow:
    """A control block and its subscribers."""

    kind: Kind
    ied: str
    ld: str
    name: str
    appid: int | None = None
    mac: str | None = None
    members: int = 0
    subscribers: tuple[Subscription, ...] = ()

    @property
    def service(self) -> str:
        return "SV" if self.kind == "sv" else "GOOSE"

    @property
    def label(self) -> str:
        return f"{self.ied}/{self.ld}/{self.name}"


@dataclass(frozen=True)
class Dataflow:
    ieds: tuple[str, ...]
    flows: tuple[Flow, ...]
    from_absent: tuple[Flow, ...]  # what inputs expect of IEDs that are not in the file


_Subscribers = dict[str, dict[str, None]]  # each IED's inputs, in order and without repeats


def dataflow_of(document: Document) -> Dataflow:
    listeners: dict[ControlBlock | Flow, _Subscribers] = {
        block: {text(each): {} for each in children(block.element, "IEDName")}
        for block in document.blocks
    }
    for ied in document.all_ieds:
        for ext_ref in (each for each in ied.ext_refs if comes_by_bus(ied, each)):
            try:
                source: ControlBlock | Flow = origin_of(ied, ext_ref).block
            except SclError as error:
                if error.code != "absent_ied":
                    continue
                source = _expected_flow(ext_ref)
            inputs = listeners.setdefault(source, {}).setdefault(ied.name, {})
            inputs[attribute(ext_ref, "intAddr", reference_of(ext_ref))] = None
    sizes: dict[Element, int] = {}
    flows, from_absent = [], []
    for source, heard in listeners.items():
        subscribers = tuple(Subscription(name, tuple(inputs)) for name, inputs in heard.items())
        if isinstance(source, Flow):
            from_absent.append(replace(source, subscribers=subscribers))
        else:
            flows.append(_flow(source, subscribers, sizes))
    return Dataflow(tuple(ied.name for ied in document.all_ieds), tuple(flows), tuple(from_absent))


def _expected_flow(ext_ref: Element) -> Flow:
    return Flow(
        SERVICES.get(attribute(ext_ref, "serviceType"), "goose"),
        attribute(ext_ref, "iedName"),
        attribute(ext_ref, "srcLDInst", attribute(ext_ref, "ldInst")),
        attribute(ext_ref, "srcCBName", "?"),
    )


def _flow(
    block: ControlBlock, subscribers: tuple[Subscription, ...], sizes: dict[Element, int]
) -> Flow:
    mac, appid = readable_address(block.addresses[0]) if block.addresses else (None, None)
    data_set = block.node.data_sets.get(attribute(block.element, "datSet"))
    if data_set is not None and data_set not in sizes:
        sizes[data_set] = sum(1 for _ in children(data_set, "FCDA"))
    return Flow(
        kind=block.kind,
        ied=block.ied.name,
        ld=block.node.ld_inst,
        name=block.name,
        appid=appid,
        mac=None if mac is None else format_mac(mac),
        members=0 if data_set is None else sizes[data_set],
        subscribers=subscribers,
    )
