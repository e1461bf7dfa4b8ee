"""Which streams an impairment applies to, and the instant from which its times count."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from merging_unit.events import RestoredEvent, ShotEvent
from processbus.device import Device, Output
from processbus.events import Event
from processbus.frames import Frames
from processbus.impaired import NOT_YET_NS, Impaired, MoveOrigin
from processbus.impairments import Impairment
from processbus.streams import stream_id
from scl.config import IedConfig, UnitConfig


def stream_names(devices: Iterable[IedConfig | UnitConfig]) -> dict[str, list[str]]:
    """Each name that an impairment may give, with the svIDs and gocbRefs that it stands for."""
    sent = {
        device.name: [stream_id(each) for each in device.streams]
        if isinstance(device, UnitConfig)
        else [each.stream.gocb_ref for each in device.publications]
        for device in devices
    }
    return sent | {stream: [stream] for streams in sent.values() for stream in streams}


def impairments_of(
    devices: Iterable[IedConfig | UnitConfig], impairments: Sequence[Impairment]
) -> list[Impairment]:
    """Those that apply to these devices' streams, as one for each stream."""
    names = stream_names(devices) if impairments else {}
    return [replace(each, stream=s) for each in impairments for s in names.get(each.stream, ())]


def prelude_ns(impairments: Iterable[Impairment]) -> int:
    """How long before the inception the earliest begins."""
    return max([0, *(round(-each.start_s * 1e9) for each in impairments)])


class ImpairmentOrigin:
    """Impairments count from each shot's inception, and end when its line is restored."""

    def __init__(self) -> None:
        self._inception_ns = NOT_YET_NS

    def moves(self, events: Iterable[Event]) -> list[MoveOrigin]:
        """What to tell an impaired device, once the plant has given these events."""
        moves = []
        for event in events:
            # A shot is announced when it is scheduled, so before a restore that comes ahead of it.
            restored = isinstance(event, RestoredEvent) and event.time_ns > self._inception_ns
            if restored or isinstance(event, ShotEvent):
                self._inception_ns = NOT_YET_NS if restored else event.time_ns
                moves.append(MoveOrigin(self._inception_ns))
        return moves


class ImpairedPlant(Impaired):
    """It moves its own origin, whoever fires it."""

    def __init__(self, plant: Device, impairments: Sequence[Impairment]) -> None:
        super().__init__(plant, impairments, NOT_YET_NS)
        self._origin = ImpairmentOrigin()
        self._moves: list[MoveOrigin] = []

    def step(self, now_ns: int, frames: Frames, messages: Sequence[object] = ()) -> Output:
        output = super().step(now_ns, frames, [*self._moves, *messages])
        self._moves = self._origin.moves(output.events)
        return output
