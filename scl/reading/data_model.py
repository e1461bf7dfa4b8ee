"""An IED's whole data model as a plain tree, such as an MMS server needs."""

from collections.abc import Mapping
from dataclasses import dataclass

from scl.reading.data_sets import reference_of
from scl.reading.document import Document
from scl.reading.elements import Element, attribute, child, children, text
from scl.reading.literals import flag, is_true, number, whole_number, word
from scl.reading.nodes import LogicalNode
from scl.reading.templates import DataType, ExpansionLimit, Templates

SetValue = bool | int | float | str

_TRIGGERS = ("dchg", "qchg", "dupd")
_MOST_INSTANCES = 99  # of a report control block, since two digits number them
_MOST_GROUPS = 255  # NumOfSG is an INT8U


@dataclass(frozen=True)
class Attribute:
    name: str
    fc: str
    b_type: str
    count: int  # of an array, else 0
    triggers: frozenset[str]  # of dchg, qchg and dupd
    value: SetValue | None  # as the file sets it, in the active group; an Enum's number
    enumeration: Mapping[str, int]
    children: tuple["Attribute", ...]


@dataclass(frozen=True)
class DataObject:
    name: str
    cdc: str
    count: int
    children: tuple["DataObject | Attribute", ...]
    transient: bool  # only its rise is reported


@dataclass(frozen=True)
class DataSetMember:
    ld_inst: str
    reference: str  # "PTRC1.Tr.general"
    fc: str


@dataclass(frozen=True)
class ReportControl:
    name: str
    data_set: str
    rpt_id: str
    conf_rev: int
    buffered: bool
    indexed: bool
    instances: int
    buffer_time_ms: int
    integrity_period_ms: int
    triggers: frozenset[str]  # the TrgOps that are true
    optional_fields: frozenset[str]  # the OptFields that are true


@dataclass(frozen=True)
class ModelNode:
    name: str
    ln_class: str
    data_objects: tuple[DataObject, ...]
    data_sets: Mapping[str, tuple[DataSetMember, ...]]
    reports: tuple[ReportControl, ...]


@dataclass(frozen=True)
class LogicalDevice:
    inst: str
    name: str
    setting_groups: int  # 0 without a SettingControl
    active_group: int
    nodes: tuple[ModelNode, ...]


@dataclass(frozen=True)
class DataModel:
    ied: str
    devices: tuple[LogicalDevice, ...]


def data_model(document: Document, name: str, group: int | None = None) -> DataModel:
    """With the settings of `group`, or else of the group that the file makes active."""
    by_device: dict[str, list[LogicalNode]] = {}
    for node in document.ied(name).all_nodes:
        if node.ld_inst:
            by_device.setdefault(node.ld_inst, []).append(node)
    limit = ExpansionLimit(document.size_bytes)
    devices = (_device(nodes, document.templates, limit, group) for nodes in by_device.values())
    return DataModel(name, tuple(devices))


def _device(
    nodes: list[LogicalNode], templates: Templates, limit: ExpansionLimit, group: int | None
) -> LogicalDevice:
    control = child(nodes[0].element, "SettingControl")
    groups = 0 if control is None else _count(control, "numOfSGs", 1, _MOST_GROUPS)
    active = group or (1 if control is None else _count(control, "actSG", 1, _MOST_GROUPS))
    found = []
    for node in nodes:
        for data_type in node.data_objects.values():
            limit.spend(data_type.size, node.element)
        reader = _NodeReader(node, templates, active)
        data_objects = tuple(reader.data_object(t, t.name) for t in node.data_objects.values())
        data_sets = {name: _members(each, node.ld_inst) for name, each in node.data_sets.items()}
        reports = tuple(map(_report, children(node.element, "ReportControl")))
        found.append(ModelNode(node.name, node.ln_class, data_objects, data_sets, reports))
    return LogicalDevice(nodes[0].ld_inst, nodes[0].ld_name, groups, active, tuple(found))


@dataclass(frozen=True)
class _NodeReader:
    node: LogicalNode
    templates: Templates
    group: int

    def data_object(self, data_type: DataType, path: str) -> DataObject:
        data_type.check()
        parts = (
            self._attribute(part, f"{path}.{name}", part.fc, _true_names(part.element, *_TRIGGERS))
            if part.b_type
            else self.data_object(part, f"{path}.{name}")
            for name, part in data_type.children.items()
        )
        transient = is_true(attribute(data_type.element, "transient"))
        return DataObject(data_type.name, data_type.cdc, data_type.count, tuple(parts), transient)

    def _attribute(self, own: DataType, path: str, fc: str, triggers: frozenset[str]) -> Attribute:
        own.check()
        type_id = attribute(own.element, "type")
        enumeration = self.templates.enumeration(type_id) if own.b_type == "Enum" else {}
        given = None if own.children or own.count else self.node.value(path, self.group)
        value = None if given is None else _typed(given, own.b_type, enumeration)
        parts = tuple(
            self._attribute(part, f"{path}.{name}", fc, triggers)
            for name, part in own.children.items()
        )
        return Attribute(own.name, fc, own.b_type, own.count, triggers, value, enumeration, parts)


def _typed(given: Element, b_type: str, enumeration: Mapping[str, int]) -> SetValue | None:
    if not (written := text(given)):
        return None
    if b_type == "BOOLEAN":
        return flag(written, given, "its value")
    if b_type.startswith("FLOAT"):
        return number(written, given, "its value")
    # Some tools write an Enum's number rather than its name.
    if b_type.startswith("INT") or (b_type == "Enum" and written.lstrip("-").isdigit()):
        return whole_number(written, given, "its value", -(2**63), 2**63)
    return word(written, given, "its value", enumeration) if b_type == "Enum" else written


def _members(data_set: Element, ld_inst: str) -> tuple[DataSetMember, ...]:
    return tuple(
        DataSetMember(attribute(each, "ldInst", ld_inst), reference_of(each), attribute(each, "fc"))
        for each in children(data_set, "FCDA")
    )


def _report(control: Element) -> ReportControl:
    triggers, enabled = child(control, "TrgOps"), child(control, "RptEnabled")
    # gi alone is true unless the file says otherwise.
    general = {"gi"} if triggers is None or is_true(attribute(triggers, "gi", "true")) else set()
    return ReportControl(
        name=attribute(control, "name"),
        data_set=attribute(control, "datSet"),
        rpt_id=attribute(control, "rptID"),
        conf_rev=_count(control, "confRev", 1),
        buffered=is_true(attribute(control, "buffered")),
        indexed=is_true(attribute(control, "indexed", "true")),
        instances=1 if enabled is None else _count(enabled, "max", 1, _MOST_INSTANCES),
        buffer_time_ms=_count(control, "bufTime", 0),
        integrity_period_ms=_count(control, "intgPd", 0),
        triggers=_true_names(triggers) | general,
        optional_fields=_true_names(child(control, "OptFields")),
    )


def _count(element: Element, name: str, default: int, most: int = 2**32 - 1) -> int:
    return whole_number(attribute(element, name, str(default)), element, name, high=most)


def _true_names(element: Element | None, *among: str) -> frozenset[str]:
    if element is None:
        return frozenset()
    names = among or map(str, element.keys())
    return frozenset(name for name in names if is_true(attribute(element, name)))
