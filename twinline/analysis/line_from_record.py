"""The `line` job: a line file from the settings that a relay saved with its record."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from faultrecords.channels.bay import line_voltages_v, select_bay
from faultrecords.errors import RecordError
from faultrecords.reading import power_companion, read_record
from faultrecords.record import Record
from faultrecords.relay_report import KM_PER_MILE, RelayReport
from linemath.finding import Finding
from linemath.network import Terminal
from twinline.errors import TwinlineError, user_errors
from twinline.files.line_writer import line_file_text
from twinline.files.output.staging import write_output
from twinline.files.records.storage import RecordSource, open_record
from twinline.files.register import named_bay, recorder_keys
from twinline.files.syntax.documents import SCHEMA

_VOLTAGES_AGREE, _ENDS_AGREE, _DEAD = 0.15, 0.03, 0.5
_S1, _R1 = Terminal("S", 1), Terminal("R", 1)


@dataclass(frozen=True)
class LineFromRecord:
    keys: dict[str, Any]  # of the line file, in primary values
    relay: RelayReport
    warnings: tuple[Finding, ...]
    text: str

    def to_json(self) -> dict[str, object]:
        unknown = dict.fromkeys(("nominal_kv", "z1_ohm", "z0_ohm", "velocity_km_per_s"))
        warnings = [each.to_json() for each in self.warnings]
        return unknown | self.keys | {"relay": self.relay.to_json(), "warnings": warnings}


@user_errors()
def line_from_record(
    record: RecordSource,
    line: str | Path | None = None,
    *,
    remote: RecordSource | None = None,
    name: str | None = None,
    length_unit: Literal["km", "mi"] | None = None,
    length_km: float | None = None,
) -> LineFromRecord:
    """The line that `record`'s relay is set for. With `line`, write its file.

    That relay is at S, unless the record is named as R's. `remote` adds the far end's recorder.
    `length_unit` is that of the relay's length setting, and `length_km` replaces that setting.
    """
    near = _with_settings(open_record(record))
    far = None if remote is None else open_record(remote)
    if (relay := near.relay) is None or not (relay.z1_ohm or relay.length_km):
        raise TwinlineError(
            "no_settings",
            f"{near.name}: has no line settings with it. They are in an SEL relay's .CEV file, or "
            "in the .HDR file beside its record. For other devices, write the line file by hand.",
        )
    relay, warnings = _with_length(near, relay, length_unit, length_km)
    ends = {_S1: near, _R1: far}
    if named_bay(list(ends), near)[0] == _R1.bus:
        ends = {_S1: far, _R1: near}
    capacitor, of_capacitor = _capacitor(
        [e.relay if e else None for e in ends.values()], relay.length_km
    )
    recorders = [
        {"bay": bay.name} | names
        for bay, each in ends.items()
        if each and (names := recorder_keys(each))
    ]
    keys: dict[str, Any] = {
        "schema": SCHEMA,
        "name": name or (Path(line).stem if line else None),
        "frequency_hz": near.frequency_hz or None,
        "nominal_kv": _nominal_kv(near, relay),
        "length_km": relay.length_km,
        "z1_ohm": relay.z1_ohm,
        "z0_ohm": relay.z0_ohm,
        "velocity_km_per_s": relay.velocity_km_per_s,
        "capacitor": capacitor,
        "recorder": recorders,
    }
    warnings += [*of_capacitor, *_other_warnings(near, relay, far)]
    comments = [f"From the settings of the {relay.model or 'relay'} in {Path(near.name).name}."]
    text, written = line_file_text(
        f"{near.name}: its settings make no line",
        {key: value for key, value in keys.items() if value},
        "\n".join([*comments, *(each.message for each in warnings)]),
    )
    if line is not None:
        write_output(line, "line", text, [each.source or None for each in (near, far) if each])
    return LineFromRecord(written, relay, tuple(warnings), text)


def _with_settings(record: Record) -> Record:
    """The record with the line settings: for a wave record, its companion of phasors."""
    beside = record.source and power_companion(Path(record.source))
    return read_record(beside) if beside and not (record.relay and record.relay.z1_ohm) else record


def _with_length(
    record: Record, relay: RelayReport, unit: str | None, length_km: float | None
) -> tuple[RelayReport, list[Finding]]:
    if length_km is None and relay.length_km is None:
        raise TwinlineError(
            "no_length", f"{record.name}: its relay has no line length set. Add --length-km."
        )
    own_km = relay.length_km or 0
    setting = own_km / (KM_PER_MILE if relay.length_unit == "mi" else 1)
    if length_km is None and unit and relay.length_unit != "%":
        length_km = setting * (KM_PER_MILE if unit == "mi" else 1)
    if length_km is not None:
        # The relay's time of travel holds, whatever the length.
        velocity = relay.velocity_km_per_s and relay.velocity_km_per_s * length_km / own_km
        return replace(relay, length_km=length_km, velocity_km_per_s=velocity), []
    warnings = []
    if relay.length_unit == "%":
        message = "The relay's length is 100, for per cent, so its length for waves was taken."
        warnings.append(Finding("length_of_waves", message))
    elif math.isclose(setting, 100) or math.isclose(setting, 1):
        message = f"The relay's length of {setting:g} may stand for the whole line, in per cent or "
        message += "per unit. If it does, give the true one with --length-km."
        warnings.append(Finding("length_may_be_relative", message))
    if not relay.length_unit_stated:
        taken, other = ("miles", "km") if relay.length_unit == "mi" else ("km", "mi")
        message = f"The relay gives no unit for its length of {setting:g}. It was taken for "
        message += f"{taken}, by the line's reactance. If that is wrong, add --length-unit {other}."
        warnings.append(Finding("length_unit_assumed", message))
    return relay, warnings


def _nominal_kv(record: Record, relay: RelayReport) -> float | None:
    """The relay's nominal voltage, or the measured one if that shows the setting to be wrong."""
    measured_kv = 0.0
    with suppress(RecordError):
        measured_kv = float(line_voltages_v(select_bay(record))[1, :1].sum()) / 1e3
    level = measured_kv / (relay.nominal_kv or math.nan)
    if level < _DEAD or abs(level - 1) < _VOLTAGES_AGREE:
        return relay.nominal_kv
    return float(f"{measured_kv:.3g}") if measured_kv > 1 else None


def _capacitor(
    relays: list[RelayReport | None], length_km: float | None
) -> tuple[list[dict[str, Any]], list[Finding]]:
    """The [[capacitor]] table that the relays' settings imply, or else a warning.

    No setting gives its place. But a bank that is in front of one relay and behind the other is at
    that other's end, behind its VTs.
    """
    for one, other, km in zip(relays, relays[::-1], (length_km, 0.0), strict=True):
        behind = other and other.external_capacitor and not other.capacitor_ohm
        if one and one.capacitor_ohm and behind:
            return [{"distance_km": km, "x_ohm": one.capacitor_ohm, "behind_vts": True}], []
    if not (ohm := max(each.capacitor_ohm or 0 for each in relays if each)):
        return [], []
    message = (
        f"A relay is set for a series capacitor of {ohm:.4g} ohms, but not for its place. Add a "
        f"[[capacitor]] with x_ohm = {ohm:.4g} and its distance_km."
    )
    return [], [Finding("capacitor_unplaced", message)]


def _other_warnings(near: Record, relay: RelayReport, far: Record | None) -> Iterator[Finding]:
    if not (relay.z1_ohm and relay.z0_ohm):
        message = "The header gives no Z1 and Z0 with their ratios. Add z1_ohm and z0_ohm."
        yield Finding("no_impedances", message)
    if far is None:
        return
    if recorder_keys(far) == recorder_keys(near):
        raise TwinlineError(
            "same_recorder", f"{far.name}: has the names of {near.name}. Give the far end's record."
        )
    theirs = far.relay.z1_ohm if far.relay else None
    if relay.z1_ohm and theirs and abs(theirs / relay.z1_ohm - 1) > _ENDS_AGREE:
        message = (
            f"The far relay's Z1 is {abs(theirs):.4g} ohms, and this one's "
            f"{abs(relay.z1_ohm):.4g}. Check that both are of this line."
        )
        yield Finding("relay_settings_differ", message)
