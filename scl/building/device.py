"""A device as it is to be written, and its IED element."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from scl.markup import Lines, escaped, nested
from scl.reading.document import Kind
from scl.reading.nodes import split_name
from scl.settings.standard import Written

ACCESS_POINT = "P1"


class Node(NamedTuple):
    type: str  # one of NODE_TYPES
    inst: int
    desc: str
    prefix: str = ""
    values: Sequence[tuple[Written, int | None]] = ()  # each with its settings group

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
    sampling: str = ""  # an SV block's smpRate, nofASDU and smpMod, as attributes
    stream_id: str = ""
    trips: bool = False  # takes its APPID from the range for trips


class Sender(NamedTuple):
    """A control block as its subscribers name it."""

    ied: str
    ld_inst: str
    ld_name: str
    block: str
    kind: Kind


class Link(NamedTuple):
    """An input, and the data object in another device that it is bound to."""

    int_addr: str
    sender: Sender
    ld_inst: str
    node: tuple[str, str, str]  # prefix, class and inst
    data_object: str


@dataclass
class Device:
    name: str
    desc: str
    type: str
    ld_inst: str
    private: Lines
    services: Lines
    own_values: Sequence[tuple[Written, int | None]]  # of LLN0
    nodes: list[Node]
    blocks: list[Block]
    links: list[Link]
    reports: Lines = field(default_factory=list)  # data sets and their control blocks
    setting_control: Lines = field(default_factory=list)


def ied_element(device: Device, type_prefix: str) -> Lines:
    nodes = nested(f'LN0 lnClass="LLN0" inst="" lnType="{type_prefix}LLN0"', _own_node(device))
    for node in device.nodes:
        prefix = f'prefix="{node.prefix}" ' if node.prefix else ""
        nodes += nested(
            f'LN {prefix}lnClass="{node.type[:4]}" inst="{node.inst}" '
            f'lnType="{type_prefix}{node.type}" desc="{escaped(node.desc)}"',
            _instances(node.values),
        )
    server = nested(
        "Server", ["<Authentication/>", *nested(f'LDevice inst="{device.ld_inst}"', nodes)]
    )
    return nested(
        f'IED name="{device.name}" desc="{escaped(device.desc)}" type="{device.type}" '
        'manufacturer="twinline" configVersion="1" '
        'originalSclVersion="2007" originalSclRevision="B" originalSclRelease="4"',
        [
            *device.private,
            *nested('Services nameLength="64"', device.services),
            *nested(f'AccessPoint name="{ACCESS_POINT}"', server),
        ],
    )


def data_set_element(name: str, desc: str, ld_inst: str, members: Iterable[Part]) -> Lines:
    return nested(f'DataSet name="{name}" desc="{desc}"', (fcda(ld_inst, m) for m in members))


@lru_cache(maxsize=1024)
def fcda(ld_inst: str, part: Part) -> str:
    node, data_object = split_name(part.data_object)
    da_name = f' daName="{part.attribute}"' if part.attribute else ""
    return f'<FCDA {_pointer(ld_inst, node, data_object)}{da_name} fc="{part.fc}"/>'


@lru_cache(maxsize=1024)
def _pointer(ld_inst: str, node: tuple[str, str, str], data_object: str) -> str:
    values = (ld_inst, *node, data_object)
    names = ("ldInst", "prefix", "lnClass", "lnInst", "doName")
    return " ".join(f'{n}="{escaped(v)}"' for n, v in zip(names, values, strict=True) if v)


def _own_node(device: Device) -> Lines:
    lines: Lines = []
    for block in device.blocks:
        name = block.data_set or block.name
        lines += data_set_element(name, block.desc, device.ld_inst, block.members)
    lines += device.reports
    lines += _instances(device.own_values)
    if device.links:
        lines += nested("Inputs", map(_ext_ref, device.links))
    for block in sorted(device.blocks, key=lambda each: each.kind == "sv"):
        lines += control_element(device.name, block)
    return lines + device.setting_control


def control_element(ied: str, block: Block) -> Lines:
    common = f'name="{block.name}" datSet="{block.data_set or block.name}" confRev="1"'
    if block.kind == "goose":
        return [f'<GSEControl {common} type="GOOSE" appID="{escaped(ied)}_{block.name}"/>']
    start = f'SampledValueControl {common} smvID="{block.stream_id}" {block.sampling}'
    return nested(start, ['<SmvOpts sampleSynchronized="true"/>'])


def _ext_ref(link: Link) -> str:
    sender = link.sender
    service = "GOOSE" if sender.kind == "goose" else "SMV"
    return (
        f'<ExtRef intAddr="{link.int_addr}" iedName="{escaped(sender.ied)}" '
        f'{_pointer(link.ld_inst, link.node, link.data_object)} serviceType="{service}" '
        f'srcLDInst="{escaped(sender.ld_inst)}" srcLNClass="LLN0" '
        f'srcCBName="{escaped(sender.block)}"/>'
    )


def _instances(values: Sequence[tuple[Written, int | None]]) -> Lines:
    """A DOI for each setting, with its values on one line, where they are easy to edit."""
    grouped: dict[tuple[str, str], str] = {}
    for (path, desc, text), group in values:
        start = f'Val sGroup="{group}"' if group else "Val"
        grouped[path, desc] = f"{grouped.get((path, desc), '')}<{start}>{escaped(text)}</Val>"
    lines = []
    for (path, desc), content in grouped.items():
        data_object, *structures, name = path.split(".")
        content = f'<DAI name="{name}">{content}</DAI>'
        for structure in reversed(structures):
            content = f'<SDI name="{structure}">{content}</SDI>'
        lines += [f'<DOI name="{data_object}" desc="{desc}">', "  " + content, "</DOI>"]
    return lines
