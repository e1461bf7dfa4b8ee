"""From one `[[shot]]` table to a table for each case of its sweep, and for each repeat."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from twinline.files.plan import dotted
from twinline.files.schema.plan.shots import FAULT_STATE, ShotTable
from twinline.files.schema.sweep import Sweep, is_given, overridden
from twinline.files.syntax.documents import Refusal, shown, validated
from twinline.files.syntax.keys import normalised
from twinline.testing.preparing.sheet import Sheet, Zone
from twinline.testing.preparing.shots import SweepCase, unit_of

Data = Mapping[str, Any]

ANGLE, CASES = "inception_angle_deg", "cases"
NO_TRIP_MS = 200.0  # past a zone's delay
_BOUNDARY_POINTS = 9
_LEAST_SHARE = 0.495  # of its reach: where a zone is narrower, its boundary is not searched
_ON_LINE = {"fault", "switching", "swing"}
# A plan's own sweep passes over a shot that has none of these.
_NEEDS = {
    **{key: {key} for key in (*_ON_LINE, "ramp", "search", "send", "impairment")},
    **dict.fromkeys(("system", "sir", "radial", "parallel_state", "reach_pu"), _ON_LINE),
    "state": {"state", "ramp", "boundary"},
    ANGLE: {"state", "ramp", "boundary", "fault"},
}


def applies(key: str, shot: Data) -> bool:
    """Whether a key of the plan's own [sweep] applies to this shot."""
    needed = _NEEDS.get(normalised(key.partition(".")[0]))
    return needed is None or bool(needed & set(map(normalised, shot)))


def sweep_of(shot: Data, common: Sweep, sheet: Sheet) -> tuple[Data, Sweep]:
    """Split a shot into its other keys and its sweep, merged with the plan's and a boundary's."""
    if not isinstance(table := _entry(shot, "sweep") or {}, Mapping):
        raise Refusal("sweep", 'must be a table of lists, such as { "fault.type" = ["AG", "BC"] }.')
    inherited = {key: values for key, values in common.values.items() if applies(key, shot)}
    own = Sweep.from_table(table).values
    swept = {normalised(key): values for each in (inherited, own) for key, values in each.items()}
    data: Data = overridden(shot, {"sweep": None, "boundary": None})
    if (name := _entry(shot, "boundary")) is not None:
        data, swept = _boundary(data, swept, sheet.zone(str(name), "boundary"), sheet)
    return data, Sweep.from_table(swept)


def cases_of(data: Data, sweep: Sweep) -> Iterator[tuple[ShotTable, SweepCase]]:
    """Each case's table, and the labels that name it.

    An entry of `cases`, which sets several keys together, is labelled by its name, or else by those
    keys.
    """
    together = sweep.values.get(CASES, ())
    tables = [each for each in together if isinstance(each, Mapping)]
    if len(tables) < len(together):
        raise Refusal(("sweep", CASES), "must be a list of tables. Write each in { }.")
    are_alike = len({tuple(_applied(each)) for each in tables}) == 1
    for chosen in sweep:
        changes, case = dict[str, object](), SweepCase()
        for key, value in chosen.items():
            if key == CASES and isinstance(value, Mapping):
                changes |= {k: each for k, each in dotted(value) if normalised(k) != "name"}
                name, applied = _entry(value, "name"), _applied(value)
                labels = applied if are_alike and not name else {CASES: name or applied or "plain"}
            else:
                changes[key], labels = value, {key: value}
            case |= {k: _label(each) for k, each in labels.items()}
        try:
            table = validated(ShotTable, overridden(data, _resolve_keys(changes, data)))
        except Refusal as refusal:
            raise in_case(refusal, case) from None
        yield table, case


def in_case(refusal: Refusal, case: SweepCase) -> Refusal:
    given = ", ".join(f"{key} = {shown(value)}" for key, value in case.items())
    return Refusal(refusal.key, f"{refusal} The sweep gives {given}.") if case else refusal


def repeats_of(table: ShotTable) -> Iterator[ShotTable]:
    """A table for each repeat. Their inceptions spread over half a cycle, unless it is given."""
    first = table.fault[0] if table.fault else table
    fixed = ANGLE in first.model_fields_set or not (table.fault or table.kind == "state")
    for number in range(table.repeat):
        turned = first.model_copy(update={ANGLE: (90 + 180 * number / table.repeat) % 180})
        if fixed or not number:
            yield table
        elif isinstance(turned, ShotTable):
            yield turned
        else:
            yield table.model_copy(update={"fault": [turned, *table.fault[1:]]})


def case_words(key: str, value: float | str) -> str:
    if isinstance(value, str):
        return value.replace("_", " ")
    unit = unit_of(key)
    if not unit:
        return f"{heading_of(key)} {value:g}"
    return f"{value:g}{'' if unit == '°' else ' '}{unit}"


def heading_of(key: str) -> str:
    """A key as a column's heading: `reach` for `fault.reach_percent`."""
    last = key.rpartition(".")[2] if "_harmonics." not in key else key.partition(".")[2]
    if last == "impedance_deg":
        return "angle"
    if unit_of(last) and "." not in last:
        last = last.rpartition("_")[0]
    return {"sir": "SIR", "rf": "Rf", "vt": "VT", "ct": "CT", CASES: "case"}.get(
        last, last.replace("_", " ")
    )


def longest_wait_ms(zone: Zone, sheet: Sheet) -> float:
    """How long to wait for a zone, stopping short of the next zone with the same signal."""
    later = (
        e.delay_ms for e in sheet.zones if e.signal == zone.signal and e.delay_ms > zone.delay_ms
    )
    return zone.delay_ms + min(NO_TRIP_MS, 0.75 * (min(later, default=math.inf) - zone.delay_ms))


def _boundary(
    data: Data, swept: dict[str, tuple[object, ...]], zone: Zone, sheet: Sheet
) -> tuple[Data, dict[str, tuple[object, ...]]]:
    """Expand `boundary` into a search along several angles. The shot's own keys take priority."""
    if zone.signal is None and not is_given(data, "expect.signal"):
        raise Refusal("boundary", f"is {zone.name}, which does not trip. Give the zone a signal.")
    wait_ms = longest_wait_ms(zone, sheet)
    usual = {
        "name": f"Boundary of {zone.name}",
        "state.zone": zone.name,
        "search.quantity": "impedance_percent",
        "search.from_percent": 50,
        "search.to_percent": 150,
        "search.tolerance_percent": sheet.table.tolerance_percent,
        "expect.signal": zone.signal,
        "expect.max_ms": wait_ms,
    }
    if any(is_given(data, f"search.{key}") for key in ("min", "max", "tolerance")):
        del usual["search.tolerance_percent"]
    offsets = np.radians(np.arange(-180, 180))
    sizes = np.array(
        [[zone.boundary_ohm(e, zone.angle_rad + o) for o in offsets] for e in ("AG", "BC")]
    )
    wide = offsets[sizes.min(axis=0) >= _LEAST_SHARE * sizes[:, 180].min()]
    angles_rad = zone.angle_rad + np.linspace(wide.min(), wide.max(), _BOUNDARY_POINTS)
    lists: dict[str, tuple[object, ...]] = {
        "state.loop": ("AG", "BC"),
        "state.impedance_deg": tuple(np.degrees(angles_rad).round().tolist()),
    }

    def is_free(key: str) -> bool:
        return key not in swept and not is_given(data, next(iter(_resolve_keys({key: 0}, data))))

    changes = {key: value for key, value in usual.items() if is_free(key)}
    lists = {
        key: swept.get(key, each) for key, each in lists.items() if key in swept or is_free(key)
    }
    return overridden(data, _resolve_keys(changes, data)), lists | swept


def _resolve_keys(changes: Data, data: Data) -> dict[str, object]:
    """Make short keys explicit.

    `state.KEY` means the fault's state, and the inception angle of a shot with a fault is that
    fault's.
    """
    states = _entry(data, "state")
    tables = (
        [each for each in states if isinstance(each, Mapping)] if isinstance(states, list) else []
    )
    names = [normalised(_entry(each, "name")) for each in tables]
    number = names.index(FAULT_STATE) + 1 if FAULT_STATE in names else 1
    resolved = {}
    for key, value in changes.items():
        head, _, rest = key.partition(".")
        if normalised(head) == "state" and rest and not rest[0].isdecimal():
            key = f"state.{number}.{rest}"
        elif normalised(key) == ANGLE and _entry(data, "fault") is not None:
            key = f"fault.{ANGLE}"
        resolved[key] = value
    return resolved


def _applied(case: Data) -> dict[str, object]:
    return {
        normalised(key): each
        for key, each in dotted(case)
        if not normalised(key).startswith("expect")
    }


def _entry(table: Data, key: str) -> Any:
    return next((value for name, value in table.items() if normalised(name) == key), None)


def _label(value: object) -> float | str:
    if isinstance(value, Mapping):
        parts = ((key, _label(each)) for key, each in dotted(value))
        return str(_entry(value, "name") or ", ".join(case_words(*each) for each in parts))
    if isinstance(value, list):
        return "/".join(str(_label(each)) for each in value)
    if isinstance(value, bool):
        return shown(value)
    return value if isinstance(value, int | float) else str(value)
