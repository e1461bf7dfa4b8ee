"""An SCD's data models, built in libiec61850 and kept up to date there."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from importlib.metadata import version

from pyiec61850 import pyiec61850 as lib

from ied.events import RelayMeasurementsEvent, SettingsGroupEvent
from processbus.codec.data import ACCURACY_UNSPECIFIED, CLOCK_NOT_SYNCHRONISED, UtcTime
from processbus.events import AlarmChange, AlarmEvent, Event, SignalsEvent
from processbus.publish.members import Encoder, leaf_encoder, signal_name, value_encoder
from processbus.wiring import Leaf, Signal
from scl.reading.data_model import Attribute, DataModel, DataObject, ModelNode, ReportControl
from scl.signals import Health, Mode
from twinline.runtime.clock import is_disciplined
from twinline.runtime.mms.native import POINTER, Handle, call

_TYPES = {
    "Enum": "ENUMERATED",
    "Dbpos": "CODEDENUM",
    "Tcmd": "CODEDENUM",
    "Struct": "CONSTRUCTED",
    "ObjRef": "VISIBLE_STRING_129",
    "Unicode255": "UNICODE_STRING_255",
    "Octet64": "OCTET_STRING_64",
    **{f"VisString{size}": f"VISIBLE_STRING_{size}" for size in (32, 64, 65, 129, 255)},
}
_TRIGGERS = {
    "dchg": lib.TRG_OPT_DATA_CHANGED,
    "qchg": lib.TRG_OPT_QUALITY_CHANGED,
    "dupd": lib.TRG_OPT_DATA_UPDATE,
    "period": lib.TRG_OPT_INTEGRITY,
    "gi": lib.TRG_OPT_GI,
}
_REPORT_FIELDS = {
    "seqNum": lib.RPT_OPT_SEQ_NUM,
    "timeStamp": lib.RPT_OPT_TIME_STAMP,
    "reasonCode": lib.RPT_OPT_REASON_FOR_INCLUSION,
    "dataSet": lib.RPT_OPT_DATA_SET,
    "dataRef": lib.RPT_OPT_DATA_REFERENCE,
    "bufOvfl": lib.RPT_OPT_BUFFER_OVERFLOW,
    "entryID": lib.RPT_OPT_ENTRY_ID,
    "configRef": lib.RPT_OPT_CONF_REV,
}
_VERSION = version("twinline")
_LIVE = ("ST", "MX")
_UNMEASURED = Signal(0, good=False)
_FALSE = value_encoder("BOOLEAN")(False)


def _time_stamp(time_ns: int, disciplined: bool) -> UtcTime:
    """A disciplined host is within 1 ms, so nine bits of the fraction are right."""
    return UtcTime(time_ns, 9 if disciplined else CLOCK_NOT_SYNCHRONISED | ACCURACY_UNSPECIFIED)


def build_model(models: Sequence[DataModel]) -> Handle:
    """One server model for them all. It has no name, since each device carries its full one."""
    root = lib.IedModel_create("")
    for model in models:
        names = {device.inst: device.name for device in model.devices}
        for device in model.devices:
            parent = lib.LogicalDevice_create(device.name, root)
            for node in device.nodes:
                handle = _add_node(node, parent, names)
                if node.name == "LLN0" and device.setting_groups:
                    groups = device.active_group, device.setting_groups
                    lib.SettingGroupControlBlock_create(handle, *groups)
    return root


def _add_node(node: ModelNode, device: Handle, device_names: Mapping[str, str]) -> Handle:
    handle = lib.LogicalNode_create(node.name, device)
    for data_object in node.data_objects:
        _add(data_object, lib.toModelNode(handle))
    for name, members in node.data_sets.items():
        data_set = lib.DataSet_create(name, handle)
        for member in members:
            owner, *path = member.reference.split(".")
            variable = "$".join([f"{device_names[member.ld_inst]}/{owner}", member.fc, *path])
            lib.DataSetEntry_create(data_set, variable, -1, None)
    for report in node.reports:
        _add_report(report, handle)
    return handle


def _add(part: DataObject | Attribute, parent: Handle, transient: bool = False) -> None:
    if isinstance(part, DataObject):
        transient = part.transient
        lib.DataObject_create(part.name, parent, part.count)
    else:
        kind = getattr(lib, f"IEC61850_{_TYPES.get(part.b_type, part.b_type.upper())}")
        fc = getattr(lib, f"IEC61850_FC_{part.fc}")
        triggers = _mask(_TRIGGERS, part.triggers)
        if transient and part.b_type == "BOOLEAN":
            triggers |= lib.TRG_OPT_TRANSIENT
        lib.DataAttribute_create(part.name, parent, kind, fc, triggers, part.count, 0)
    for child in part.children:
        # The binding cannot cast an attribute to a node, but it can look one up.
        _add(child, lib.ModelNode_getChild(parent, part.name), transient)


def _add_report(report: ReportControl, node: Handle) -> None:
    numbers = [f"{n + 1:02d}" for n in range(report.instances)] if report.indexed else [""]
    for number in numbers:
        lib.ReportControlBlock_create(
            report.name + number,
            node,
            report.rpt_id or None,
            report.buffered,
            report.data_set or None,
            report.conf_rev,
            _mask(_TRIGGERS, report.triggers),
            _mask(_REPORT_FIELDS, report.optional_fields),
            report.buffer_time_ms,
            report.integrity_period_ms,
        )


def _mask(bits: Mapping[str, int], names: frozenset[str]) -> int:
    return sum(bit for name, bit in bits.items() if name in names)


class ServedIed:
    """Writes one relay's values into a server. The caller holds the model's lock."""

    def __init__(self, server: Handle, root: Handle, by_group: Mapping[str, DataModel]) -> None:
        """`by_group` has the model in each settings group, and first in the one that is active."""
        self._server, self._root, self._by_group = server, root, by_group
        self._group, model = next(iter(by_group.items()))
        self._device = model.devices[0].name
        self.group_control = lib.LogicalDevice_getSettingGroupControlBlock(
            lib.IedModel_getDevice(root, self._device)
        )
        self._signals: dict[str, Signal] = {}
        self._ports_down: set[str] = set()
        self._leaves: dict[str, list[tuple[str, Leaf, Encoder]]] = defaultdict(list)
        self._shown: dict[str, tuple[Signal, bool]] = {}
        self._written: dict[str, bytes] = {}
        never, unmeasured = _time_stamp(0, False), {}
        attributes = list(_attributes(model))
        switched_off = {
            f"{owner.partition('.')[0]}.Beh"
            for _, owner, path, attribute in attributes
            if owner.endswith(".Mod") and path == "stVal" and attribute.value == Mode.OFF
        } - {"LLN0.Beh"}
        for device, owner, path, attribute in attributes:
            if attribute.fc in _LIVE:
                leaf, reference = Leaf(owner, path, attribute.b_type), f"{device}/{owner}.{path}"
                # A node behaves as its device does, unless it is switched off.
                follows = owner.endswith(".Beh") and owner not in switched_off
                name = "LLN0.Beh" if follows else signal_name(leaf)
                self._leaves[name].append((reference, leaf, leaf_encoder(leaf)))
                if attribute.b_type in ("Timestamp", "BOOLEAN"):
                    self._write(reference, leaf_encoder(leaf)(Signal(0), never, False))
                if attribute.fc == "MX":
                    unmeasured[name] = _UNMEASURED
            elif path == "swRev":
                self._write(f"{device}/{owner}.{path}", value_encoder(attribute.b_type)(_VERSION))
        self._configure(model, live_too=True)
        self._show(unmeasured | dict.fromkeys(switched_off, Signal(Mode.OFF)), never)

    @property
    def in_test(self) -> bool:
        mode = self._signals.get("LLN0.Beh")
        return mode is not None and mode.value in (Mode.TEST, Mode.TEST_BLOCKED)

    def controllable(self, data_object: str) -> Handle | None:
        """None if the SCD gives it no Oper."""
        reference = f"{self._device}/{data_object}"
        return self._find(f"{reference}.Oper") and self._find(reference)

    def take(self, event: Event, time_ns: int) -> None:
        match event:
            case SettingsGroupEvent(group=group) | RelayMeasurementsEvent(settings_group=group):
                return self._activate(group)
            case SignalsEvent():
                self._signals |= event.changes
            case _ if isinstance(event, AlarmChange) and event.interface:
                down = self._ports_down
                (down.add if isinstance(event, AlarmEvent) else down.discard)(event.interface)
                self._signals["LPHD1.PhyHealth"] = Signal(Health.WARNING if down else Health.OK)
            case _:
                return None
        return self._show(self._signals, _time_stamp(time_ns, is_disciplined()))

    def _activate(self, group: str) -> None:
        model = self._by_group[group]
        if group != self._group:
            self._group = group
            self._configure(model)
        number, control = model.devices[0].active_group, self.group_control
        if control and lib.IedServer_getActiveSettingGroup(self._server, control) != number:
            lib.IedServer_changeActiveSettingGroup(self._server, control, number)

    def _configure(self, model: DataModel, live_too: bool = False) -> None:
        """Set the values that the SCD gives: at first all of them, and later a group's."""
        for device, owner, path, attribute in _attributes(model):
            if attribute.value is not None and (live_too or attribute.fc == "SG"):
                encoded = value_encoder(attribute.b_type)(attribute.value)
                self._write(f"{device}/{owner}.{path}", encoded)

    def _show(self, signals: Mapping[str, Signal], t: UtcTime) -> None:
        """Each attribute gets the very value that it would have in a GOOSE."""
        test, by_object = self.in_test, defaultdict[str, dict[str, bytes]](dict)
        for name, signal in signals.items():
            if self._shown.get(name) != (signal, test):
                self._shown[name] = signal, test
                for reference, leaf, encode in self._leaves.get(name, ()):
                    by_object[leaf.data_object][reference] = encode(signal, t, test)
        for values in by_object.values():
            self._write_as_one(values)

    def _write_as_one(self, values: Mapping[str, bytes]) -> None:
        """The library reports at each change, so a three-pole trip would begin as one of a pole.

        Only the last value may trigger a report. A flag that rises is last, since a transient
        object's fall is no event.
        """
        changed = [name for name, value in values.items() if self._written.get(name) != value]
        states = [name for name in changed if not name.endswith((".q", ".t"))]
        states.sort(key=lambda name: values[name] != _FALSE)
        for name in (*(each for each in changed if each not in states), *states):
            self._write(name, values[name], triggers=name not in states[:-1])

    def _find(self, reference: str) -> Handle:
        return lib.IedModel_getModelNodeByObjectReference(self._root, reference)

    def _write(self, reference: str, encoded: bytes, triggers: bool = True) -> None:
        handle, self._written[reference] = self._find(reference), encoded
        new = POINTER(
            call("MmsValue_decodeMmsData", encoded, 0, len(encoded), None, returns=POINTER)
        )
        if triggers:
            call("IedServer_updateAttributeValue", self._server, handle, new)
        else:
            held = call("IedServer_getAttributeValue", self._server, handle, returns=POINTER)
            call("MmsValue_update", POINTER(held), new)
        call("MmsValue_delete", new)


def _attributes(model: DataModel) -> Iterator[tuple[str, str, str, Attribute]]:
    """Every basic attribute, with its device, its data object and its path within that."""
    for device in model.devices:
        pending: list[tuple[str, str, DataObject | Attribute]] = [
            (node.name, "", each) for node in device.nodes for each in node.data_objects
        ]
        for owner, path, part in pending:
            if isinstance(part, DataObject):
                owner = f"{owner}.{part.name}"
            else:
                path = f"{path}.{part.name}".lstrip(".")
            if part.count:
                continue  # arrays keep their zeros: a relay of ours has none
            pending += [(owner, path, child) for child in part.children]
            if isinstance(part, Attribute) and not part.children:
                yield device.name, owner, path, part
