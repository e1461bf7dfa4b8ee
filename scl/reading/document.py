"""An SCL file of any edition and kind, indexed by IED, logical node and control block."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Literal

from scl.errors import SclError
from scl.reading.data_sets import DataSet, Resolver
from scl.reading.elements import (
    MAX_BYTES,
    Element,
    adopt_strays,
    attribute,
    children,
    choices,
    descend,
    error_at,
    local_name,
    namespace,
    node_name,
    parse_xml,
    text,
    too_large,
)
from scl.reading.literals import number
from scl.reading.nodes import LogicalNode, NodeKey
from scl.reading.templates import ExpansionLimit, Templates

Kind = Literal["goose", "sv"]
_ADDRESS_KINDS: dict[str, Kind] = {"GSE": "goose", "SMV": "sv"}


def read_scl(path: str | Path) -> "Document":
    return parse_scl(scl_bytes(path), str(path))


def scl_bytes(path: str | Path) -> bytes:
    try:
        with Path(path).open("rb") as stream:
            if Path(path).stat().st_size > MAX_BYTES:
                raise too_large(str(path))
            return stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise SclError(
            "unreadable", f"{path}: cannot be read ({error.strerror}). Give an SCL file's path."
        ) from error


def parse_scl(content: bytes, name: str = "station.scd") -> "Document":
    root = parse_xml(content, name)
    if local_name(root) != "SCL":
        raise error_at(
            root,
            "not_scl",
            "the root element is not SCL. Give an SCD, CID, ICD, IID, SED or SSD file.",
        )
    return Document(name, root, len(content), b"\r\n" in content[:4096])


@dataclass(frozen=True, eq=False)
class ControlBlock:
    ied: "Ied"
    node: LogicalNode
    element: Element
    kind: Kind
    name: str

    @property
    def label(self) -> str:
        return f"{self.ied.name}/{self.node.ld_inst}/{self.name}"

    @property
    def addresses(self) -> list[Element]:
        """Its GSE or SMV elements: one for each access point that sends it."""
        key = (self.kind, self.ied.name, self.node.ld_inst, self.name)
        return self.ied.document.addresses.get(key, [])

    @property
    def has_data_set(self) -> bool:
        return attribute(self.element, "datSet") in self.node.data_sets

    @cached_property
    def data_set(self) -> DataSet:
        name, defined = attribute(self.element, "datSet"), self.node.data_sets
        if name not in defined:
            problem = f"datSet {name!r} is not defined" if name else "it names no data set"
            raise error_at(
                self.element,
                "no_data_set",
                f"{problem}. Add a DataSet to {self.node.name}, or set datSet to one of: "
                f"{choices(defined, name)}.",
            )
        return self.ied.data_set(defined[name], self.node.ld_inst)


class Ied:
    def __init__(self, document: "Document", element: Element) -> None:
        self.document, self.element = document, element
        self.name = attribute(element, "name")
        self.data_set = cache(self._data_set)  # which several control blocks may send

    @cached_property
    def all_nodes(self) -> list[LogicalNode]:
        templates = self.document.templates
        clients = descend(self.element, "AccessPoint", "LN")
        nodes = [LogicalNode(each, "", self.name, templates) for each in clients]
        for device in descend(self.element, "AccessPoint", "Server", "LDevice"):
            inst = attribute(device, "inst")
            name = attribute(device, "ldName", self.name + inst)
            nodes += [LogicalNode(e, inst, name, templates) for e in children(device, "LN0", "LN")]
        return nodes

    @cached_property
    def nodes(self) -> dict[NodeKey, LogicalNode]:
        return {(node.ld_inst, node.name): node for node in reversed(self.all_nodes)}

    @cached_property
    def blocks(self) -> list[ControlBlock]:
        """Its GOOSE and Sampled Values control blocks. GSSE is another protocol."""
        return [
            ControlBlock(self, node, each, _kind(each), attribute(each, "name"))
            for node in self.all_nodes
            if node.name == "LLN0"
            for each in children(node.element, "GSEControl", "SampledValueControl")
            if attribute(each, "type") != "GSSE"
        ]

    @cached_property
    def gsse_blocks(self) -> dict[tuple[str, str], Element]:
        return {
            (node.ld_inst, attribute(each, "name")): each
            for node in self.all_nodes
            if node.name == "LLN0"
            for each in children(node.element, "GSEControl")
            if attribute(each, "type") == "GSSE"
        }

    @cached_property
    def rated_frequency_hz(self) -> float | None:
        """The frequency on which its instrument transformers and its voltage level agree."""
        stated = [
            (given, "HzRtg", text(given))
            for node in self.all_nodes
            if node.ln_class in ("TCTR", "TVTR")
            for given in node.instance_values.get("HzRtg.setMag.f", [])
        ]
        level = self.document.voltage_levels.get(self.name)
        if level is not None:
            stated.append((level, "nomFreq", attribute(level, "nomFreq")))
        found = None
        for where, what, written in stated:
            # Templates leave it empty or 0.
            value = number(written or "0", where, what, 0, 400)
            if found and value and value != found:
                raise error_at(
                    where,
                    "frequency_mismatch",
                    f"{what} is {value:g} Hz, but {self.name} has an HzRtg of {found:g} Hz. "
                    "Give every HzRtg and nomFreq the same value.",
                )
            found = found or value or None
        return found

    def sending(self, kind: Kind) -> list[ControlBlock]:
        """Its control blocks of a kind that have both an address and a data set."""
        return [b for b in self.blocks if b.kind == kind and b.addresses and b.has_data_set]

    @cached_property
    def blocks_by_name(self) -> dict[tuple[str, str], ControlBlock]:
        return {(block.node.ld_inst, block.name): block for block in reversed(self.blocks)}

    @cached_property
    def carriers(self) -> dict[tuple[str, str], dict[Kind, ControlBlock]]:
        """The first control block of each kind that sends an LD and reference."""
        found: dict[tuple[str, str], dict[Kind, ControlBlock]] = {}
        seen = set()
        for block in sorted(self.blocks, key=lambda each: not each.addresses):
            if block.has_data_set and (block.data_set, block.kind) not in seen:
                seen.add((block.data_set, block.kind))
                for key in block.data_set.within:
                    found.setdefault(key, {}).setdefault(block.kind, block)
        return found

    @cached_property
    def ext_refs(self) -> list[Element]:
        tag = namespace(self.element) + "Inputs"
        inputs = (each for node in self.all_nodes for each in node.element.iterchildren(tag))
        return [ext_ref for each in inputs for ext_ref in children(each, "ExtRef")]

    def _data_set(self, element: Element, ld_inst: str) -> DataSet:
        return self.document.resolver.data_set(element, ld_inst, self.nodes)


class Document:
    def __init__(self, name: str, root: Element, size_bytes: int, crlf: bool) -> None:
        self.name, self.root, self.size_bytes, self.crlf = name, root, size_bytes, crlf
        self.strays = adopt_strays(root)
        self.templates = Templates(root)
        self.resolver = Resolver(ExpansionLimit(size_bytes))
        self.all_ieds = [Ied(self, each) for each in children(root, "IED")]
        self.ieds: dict[str, Ied] = {}
        for each in self.all_ieds:
            self.ieds.setdefault(each.name, each)

    def ied(self, name: str) -> Ied:
        if name not in self.ieds:
            raise SclError(
                "unknown_ied",
                f"{self.name}: there is no IED {name!r}. Use one of: {choices(self.ieds)}.",
            )
        return self.ieds[name]

    @property
    def blocks(self) -> Iterator[ControlBlock]:
        return (block for each in self.all_ieds for block in each.blocks)

    @property
    def edition(self) -> str:
        if not attribute(self.root, "version").startswith("2007"):
            return "1"
        return "2.1" if attribute(self.root, "release") > "1" else "2"

    @cached_property
    def access_points(self) -> dict[str, list[Element]]:
        """ConnectedAP elements by the IED that they name."""
        found: dict[str, list[Element]] = {}
        for each in descend(self.root, "Communication", "SubNetwork", "ConnectedAP"):
            found.setdefault(attribute(each, "iedName"), []).append(each)
        return found

    @cached_property
    def addresses(self) -> dict[tuple[Kind, str, str, str], list[Element]]:
        """GSE and SMV elements by kind, IED, LD and control block."""
        found: dict[tuple[Kind, str, str, str], list[Element]] = {}
        for ied, points in self.access_points.items():
            for each in (e for point in points for e in children(point, *_ADDRESS_KINDS)):
                kind = _ADDRESS_KINDS[local_name(each)]
                key = (kind, ied, attribute(each, "ldInst"), attribute(each, "cbName"))
                found.setdefault(key, []).append(each)
        return found

    @cached_property
    def voltage_levels(self) -> dict[str, Element]:
        """The VoltageLevel in which each IED has a logical node."""
        own = namespace(self.root)
        return {
            attribute(link, "iedName"): level
            for level in descend(self.root, "Substation", "VoltageLevel")
            for link in level.iter(own + "LNode")
        }

    @cached_property
    def earthed_nodes(self) -> set[tuple[str, str, str]]:
        """The logical nodes of equipment with a terminal on earth, by IED, LD and node."""
        return {
            (attribute(link, "iedName"), attribute(link, "ldInst"), node_name(link))
            for each in self.root.iter(namespace(self.root) + "ConductingEquipment")
            if any(attribute(end, "cNodeName") == "grounded" for end in children(each, "Terminal"))
            for link in children(each, "LNode")
        }

    @cached_property
    def phases(self) -> dict[tuple[str, str, str], str]:
        """The phase that the substation section gives a node, by IED, LD and node."""
        found = {}
        for station in children(self.root, "Substation"):
            for part in station.iter(namespace(station) + "SubEquipment"):
                for link in children(part, "LNode"):
                    key = (attribute(link, "iedName"), attribute(link, "ldInst"), node_name(link))
                    found[key] = attribute(part, "phase")
        return found


def _kind(control: Element) -> Kind:
    return "goose" if control.tag.endswith("GSEControl") else "sv"
