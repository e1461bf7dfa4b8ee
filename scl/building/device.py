"""A device as it is to be written, and its IED element."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from scl.markup import E
from scl.reading.document import Kind
from scl.reading.elements import Element
from scl.reading.nodes import split_name
from scl.settings.standard import Written

ACCESS_POINT = "P1"


class Node(NamedTuple):
    type: str  # one of NODE_TYPES, unless it has `objects`
    inst: int
    desc: str
    prefix: str = ""
    values: Sequence[tuple[Written, int | None]] = ()  # each with its settings group
    objects: Mapping[str, str] = {}  # each data object's type
    enumerations: Mapping[str, Mapping[str, int]] = {}  # that those use

    @property
    def name(self) -> str:
        return f"{self.prefix}{self.type[:4]}{self.inst}"


class Part(NamedTuple):
    """A data object of a device's own, or one attribute of it: a member of a data set."""

    data_object: str  # "PTRC1.Tr"
    fc: str
    attribute: str = ""


class Block(NamedTuple):
    name: str
    desc: str
    members: Sequence[Part]
    kind: Kind = "goose"
    data_set: str = ""  # where it is not named after the block
    sampling: Mapping[str, str] = {}  # an SV block's smvID, smpRate, smpMod and nofASDU
    trips: bool = False  # takes its APPID from the range for trips
    max_time_ms: int = 1000  # between two frames


class SourceBlock(NamedTuple):
    """A control block as its subscribers name it."""

    ied: str
    ld_inst: str
    ld_name: str
    block: str
    kind: Kind


class InputBinding(NamedTuple):
    """An input, and the data object in another device that it is bound to."""

    int_addr: str
    sender: SourceBlock
    ld_inst: str
    node: tuple[str, str, str]  # prefix, class and inst
    data_object: str
    attribute: str = ""


@dataclass
class IedDraft:
    name: str
    desc: str
    type: str
    ld_inst: str
    private: Element
    services: list[Element]
    own_values: Sequence[tuple[Written, int | None]]  # of LLN0
    nodes: list[Node]
    blocks: list[Block]
    links: list[InputBinding]
    reports: list[Element] = field(default_factory=list)  # data sets and their control blocks
    setting_control: list[Element] = field(default_factory=list)
    own_type: str = "LLN0"


def ied_element(device: IedDraft, type_prefix: str) -> Element:
    own = E.LN0(*_own_node(device), lnClass="LLN0", inst="", lnType=type_prefix + device.own_type)
    others = (
        E.LN(
            *_instances(node.values),
            **_given(prefix=node.prefix, lnClass=node.type[:4], inst=str(node.inst)),
            lnType=type_prefix + node.type,
            desc=node.desc,
        )
        for node in device.nodes
    )
    server = E.Server(E.Authentication(), E.LDevice(own, *others, inst=device.ld_inst))
    return E.IED(
        device.private,
        E.Services(*device.services, nameLength="64"),
        E.AccessPoint(server, name=ACCESS_POINT),
        name=device.name,
        desc=device.desc,
        type=device.type,
        manufacturer="twinline",
        configVersion="1",
        originalSclVersion="2007",
        originalSclRevision="B",
        originalSclRelease="4",
    )


def data_set_element(name: str, desc: str, ld_inst: str, members: Iterable[Part]) -> Element:
    return E.DataSet(*(fcda(ld_inst, each) for each in members), name=name, desc=desc)


def fcda(ld_inst: str, part: Part) -> Element:
    pointer = _pointer(ld_inst, *split_name(part.data_object))
    return E.FCDA(**pointer, **_given(daName=part.attribute), fc=part.fc)


def _pointer(ld_inst: str, node: tuple[str, str, str], data_object: str) -> dict[str, str]:
    prefix, ln_class, inst = node
    return _given(ldInst=ld_inst, prefix=prefix, lnClass=ln_class, lnInst=inst, doName=data_object)


def _given(**attributes: str) -> dict[str, str]:
    return {name: value for name, value in attributes.items() if value}


def _own_node(device: IedDraft) -> Iterator[Element]:
    for block in device.blocks:
        name = block.data_set or block.name
        yield data_set_element(name, block.desc, device.ld_inst, block.members)
    yield from device.reports
    yield from _instances(device.own_values)
    if device.links:
        yield E.Inputs(*map(_ext_ref, device.links))
    for block in sorted(device.blocks, key=lambda each: each.kind == "sv"):
        yield control_element(device.name, block)
    yield from device.setting_control


def control_element(ied: str, block: Block) -> Element:
    common = {"name": block.name, "datSet": block.data_set or block.name, "confRev": "1"}
    if block.kind == "goose":
        return E.GSEControl(**common, type="GOOSE", appID=f"{ied}_{block.name}")
    return E.SampledValueControl(E.SmvOpts(sampleSynchronized="true"), **common, **block.sampling)


def _ext_ref(link: InputBinding) -> Element:
    return E.ExtRef(
        intAddr=link.int_addr,
        iedName=link.sender.ied,
        **_pointer(link.ld_inst, link.node, link.data_object),
        **_given(daName=link.attribute),
        serviceType="GOOSE" if link.sender.kind == "goose" else "SMV",
        srcLDInst=link.sender.ld_inst,
        srcLNClass="LLN0",
        srcCBName=link.sender.block,
    )


def _instances(values: Sequence[tuple[Written, int | None]]) -> Iterator[Element]:
    """A DOI for each setting, with a value for each settings group."""
    grouped: dict[Written, list[Element]] = {}
    for each, group in values:
        value = E.Val(each.text, sGroup=str(group)) if group else E.Val(each.text)
        grouped.setdefault(each._replace(text=""), []).append(value)
    for (path, desc, _, limits), given in grouped.items():
        data_object, _, attribute = path.partition(".")
        bounds = (_instance(name, E.Val(text)) for name, text in limits)
        yield E.DOI(_instance(attribute, *given), *bounds, name=data_object, desc=desc)


def _instance(path: str, *values: Element) -> Element:
    name, _, rest = path.partition(".")
    return E.SDI(_instance(rest, *values), name=name) if rest else E.DAI(*values, name=name)
