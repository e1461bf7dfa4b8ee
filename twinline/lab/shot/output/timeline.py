"""What the GOOSE of a shot said, read back from its captured frames."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ied.protection.catalogue import ELEMENTS
from processbus.codec.data import Data
from processbus.codec.goose import GooseFrame, decode_goose
from processbus.errors import ProcessBusError
from processbus.frames import Frames
from processbus.wiring import Leaf, Member
from scl import signals
from scl.declarations import PHASES
from twinline.lab.shot.station import Station

_POSITIONS = {"00": "is moving", "01": "is open", "10": "is closed", "11": "is in a bad state"}
_FLAGS = {
    signals.TRIP: "trip",
    signals.SEND_BLOCK: "block",
    signals.RECLOSE: "reclose",
    signals.INTERTRIP: "intertrip",
    signals.TRANSFER_TRIP: "transfer trip",
    signals.BUS_TRIP: "bus trip",
}
_PERMISSIVES = {
    output.shown: output.label.removeprefix("Send ")
    for element in ELEMENTS
    for output in element.outputs.values()
    if output.sent_to and output.label.endswith("permissive")
}
_SWITCHES = {signals.BREAKER_POSITION: "breaker", signals.EARTH_SWITCH_POSITION: "earth switch"}

_State = dict[str, dict[str, Any]]  # data object, attribute, value


class TimelineEntry(NamedTuple):
    time_ns: int
    device: str
    kind: str  # one of _FLAGS or _SWITCHES, or permissive, pole, request or reply
    raised: bool  # False where a signal resets
    text: str


def goose_timeline(station: Station, frames: Frames, since_ns: int) -> list[TimelineEntry]:
    """Every change of state from `since_ns` on."""
    publishers = {
        publication.stream.gocb_ref: (device.name, publication.members)
        for devices in (station.relays, station.units)
        for device in devices
        for publication in device.publications
    }
    replies = [
        signals.reply_to(circuit) for circuit in {r.terminal.circuit for r in station.relays}
    ]
    entries = []
    states: dict[str, _State] = {}
    for time_ns, goose in _goose(frames):
        if goose.gocb_ref not in publishers:
            continue
        device, members = publishers[goose.gocb_ref]
        state: _State = {}
        for leaf, value in _values(members, goose.data):
            if leaf.attribute != "t":
                state.setdefault(leaf.data_object, {})[leaf.attribute] = value
        before, states[goose.gocb_ref] = states.get(goose.gocb_ref), state
        if goose.t.ns < since_ns:
            continue
        for data_object, attributes in state.items():
            said = _meaning(data_object, state, replies)
            # With nothing to compare with, only what is asserted counts as a change.
            if said and (attributes != before[data_object] if before else said[1]):
                entries.append(TimelineEntry(time_ns, device, *said))
    return entries


def _goose(frames: Frames) -> Iterator[tuple[int, GooseFrame]]:
    for time_ns, frame in frames.stamped():
        if b"\x88\xb8" in (frame[12:14], frame[16:18]):
            with suppress(ProcessBusError):
                yield time_ns, decode_goose(frame)


def _values(members: Sequence[Member], data: Sequence[Data]) -> Iterator[tuple[Leaf, Any]]:
    for member, (_, value) in zip(members, data, strict=True):
        if isinstance(member, Leaf):
            yield member, value
        else:
            yield from _values(member, value)


def _meaning(
    data_object: str, state: _State, replies: Sequence[signals.ReplyMembers]
) -> tuple[str, bool, str] | None:
    attributes = state[data_object]
    value = attributes.get("general", attributes.get("stVal"))
    phases = "".join(each[-1] for each in PHASES if attributes.get(each))
    if name := _PERMISSIVES.get(data_object):
        for_phases = f" for {phases}" if phases else ""
        return "permissive", bool(value), name + for_phases if value else f"{name} resets"
    if kind := _FLAGS.get(data_object):
        of_pole = f" of pole {phases}" if len(phases) == 1 else ""
        return kind, bool(value), kind + of_pole if value else f"{kind} resets"
    if (kind := _SWITCHES.get(data_object)) and value in _POSITIONS:
        poles = (state.get(each, {}).get("stVal") for each in signals.POLE_POSITIONS)
        are_open = ", ".join(p for p, each in zip("ABC", poles, strict=True) if each == "01")
        if value == "00" and are_open:
            return "pole", "," not in are_open, f"{kind} has {are_open} open"
        return kind, value == "01" and kind == "breaker", f"{kind} {_POSITIONS[value]}"
    if data_object == signals.REQUEST.counter and value:
        return "request", True, f"request {value} for 3I0"
    if data_object == signals.FROZEN_RESIDUAL and attributes.get("cVal.mag.f"):
        return "reply", True, f"frozen {_amperes(attributes)}"
    for reply in replies:
        if data_object == reply.counter and value:
            return "reply", True, f"reply {value}: {_amperes(state.get(reply.residual, {}))}"
    return None


def _amperes(residual: dict[str, Any]) -> str:
    if not residual.get("q", "00").startswith("00") or "cVal.ang.f" not in residual:
        return "3I0 not measured"
    return f"3I0 = {residual['cVal.mag.f']:.1f} A at {residual['cVal.ang.f']:.1f}°"
