"""A data set's members, resolved through the type templates into their shape on the wire."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from processbus.wiring import Leaf, Member, Path
from scl.errors import SclError
from scl.reading.elements import Element, attribute, children, choices, error_at, node_name
from scl.reading.nodes import LogicalNode, NodeKey
from scl.reading.templates import DataType, ExpansionLimit

_LONGEST = 129  # of any reference


class Entry(NamedTuple):
    """A basic attribute, and where it lies in allData."""

    ld_inst: str
    leaf: Leaf
    path: Path

    @property
    def reference(self) -> str:
        return f"{self.leaf.data_object}.{self.leaf.attribute}".rstrip(".")


@dataclass(eq=False)
class DataSet:
    element: Element
    members: list[Member] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    # The entries at or below each LD and reference: "MMXU1.A", "MMXU1.A.neut" and so on down.
    within: dict[tuple[str, str], list[Entry]] = field(default_factory=dict)
    # A member that cannot be resolved keeps its place, as a leaf with no type.
    errors: list[SclError] = field(default_factory=list)


def reference_of(element: Element) -> str:
    """`MMXU1.A.neut.cVal`, from an FCDA or an ExtRef."""
    parts = (node_name(element), attribute(element, "doName"), attribute(element, "daName"))
    return ".".join(filter(None, parts))


class Resolver:
    """Resolves a document's data sets. IEDs of one type name the same members, so it keeps them."""

    def __init__(self, limit: ExpansionLimit) -> None:
        self._limit = limit
        self._known: dict[tuple[str, str, str], tuple[Member, int]] = {}

    def data_set(
        self, element: Element, ld_inst: str, nodes: Mapping[NodeKey, LogicalNode]
    ) -> DataSet:
        data_set = DataSet(element)
        for index, fcda in enumerate(children(element, "FCDA")):
            device = attribute(fcda, "ldInst", ld_inst)
            try:
                member = self._member(fcda, device, nodes)
            except SclError as error:
                if error.code == "too_large":
                    raise
                data_set.errors.append(error.with_traceback(None))
                data_object = f"{node_name(fcda)}.{attribute(fcda, 'doName')}"
                member = Leaf(data_object[:_LONGEST], attribute(fcda, "daName")[:_LONGEST], "")
            data_set.members.append(member)
            _enter(data_set, device, member, (index,))
        return data_set

    def _member(self, fcda: Element, ld_inst: str, nodes: Mapping[NodeKey, LogicalNode]) -> Member:
        reference, fc = reference_of(fcda), attribute(fcda, "fc")
        name = reference.partition(".")[0]
        if (node := nodes.get((ld_inst, name))) is None:
            raise error_at(
                fcda,
                "unknown_member",
                f"this IED has no logical node {ld_inst}/{name}. Mend the FCDA, or remove it.",
            )
        key = (attribute(node.element, "lnType"), reference, fc)
        if key in self._known:
            member, size = self._known[key]
            self._limit.spend(size, fcda)
            return member
        found, data_object, da_name = _follow(fcda, node, reference)
        self._limit.spend(found.size, fcda)
        # An index at the end of the name picks one element of an array.
        member = (_single if reference.endswith(")") else _shape)(found, fc, data_object, da_name)
        if not member:
            raise error_at(
                fcda, "unknown_member", f"{reference} has no attribute with fc {fc!r}. Mend the fc."
            )
        self._known[key] = member, found.size
        return member


def _enter(data_set: DataSet, ld_inst: str, member: Member, path: Path) -> None:
    if isinstance(member, Leaf):
        entry = Entry(ld_inst, member, path)
        data_set.entries.append(entry)
        reference = entry.reference
        while "." in reference:
            data_set.within.setdefault((ld_inst, reference), []).append(entry)
            reference = reference.rpartition(".")[0]
    else:
        for index, part in enumerate(member):
            _enter(data_set, ld_inst, part, (*path, index))


def _follow(fcda: Element, node: LogicalNode, reference: str) -> tuple[DataType, str, str]:
    """The type at the end of a reference, and the reference as data object and attribute."""
    data_object, *steps = reference.split(".")
    da_name, level = "", node.data_objects
    size = 0 if steps else sum(each.size for each in level.values())
    found = DataType(data_object, node.element, children=level, size=size)
    for step in steps:
        bare = step.partition("(")[0]
        if bare not in found.children:
            raise error_at(
                fcda,
                "unknown_member",
                f"{f'{data_object}.{da_name}'.rstrip('.')} has no {bare!r}. "
                f"Use one of: {choices(found.children, bare)}.",
            )
        found = found.children[bare]
        found.check()
        data_object, da_name = _extend(data_object, da_name, found, step)
    return found, data_object, da_name


def _extend(data_object: str, da_name: str, part: DataType, step: str) -> tuple[str, str]:
    if part.b_type:
        return data_object, f"{da_name}.{step}" if da_name else step
    return f"{data_object}.{step}", da_name


def _shape(data_type: DataType, fc: str, data_object: str, da_name: str) -> Member:
    if not data_type.count:
        return _single(data_type, fc, data_object, da_name)
    indices = (f"({index})" for index in range(data_type.count))
    names = ((data_object, da_name + i) if da_name else (data_object + i, "") for i in indices)
    return tuple(filter(None, (_single(data_type, fc, *each) for each in names)))


def _single(data_type: DataType, fc: str, data_object: str, da_name: str) -> Member:
    data_type.check()
    if data_type.b_type not in ("", "Struct"):
        return Leaf(data_object, da_name, data_type.b_type)
    parts = (
        _shape(part, fc, *_extend(data_object, da_name, part, part.name))
        for part in data_type.children.values()
        if da_name or part.fc in ("", fc)
    )
    return tuple(filter(None, parts))
