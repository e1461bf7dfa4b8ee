"""The signals that are bound to one GOOSE stream, read from its decoded states."""

import cmath
import math
from collections.abc import Mapping, Sequence
from itertools import compress, count
from operator import itemgetter, ne
from typing import Any, NamedTuple, Self

from processbus.codec import data, parser
from processbus.codec.data import AllData, Data, UtcTime
from processbus.codec.quality import INVALID, quality_word
from processbus.streams import GooseStream
from processbus.subscribe import alarms
from processbus.wiring import Binding, Path, Signal, Value

UNHEARD = Signal(False, good=False)
_STATE_FIELDS = itemgetter(parser.T, parser.CONF_REV, parser.NDS_COM, parser.ENTRIES, parser.BODY)
_NUMBERS = (data.FLOAT, data.INTEGER, data.UNSIGNED)
_SCALARS = (data.BOOLEAN, data.BIT_STRING, *_NUMBERS)
_TAGS = {
    "BOOLEAN": (data.BOOLEAN,),
    "Dbpos": (data.BIT_STRING,),
    "FLOAT32": (data.FLOAT,),
    "FLOAT64": (data.FLOAT,),
}

Update = tuple[int, str, Signal]
_Reading = tuple[Value, int, int | None]  # with its quality word and its time


class SignalTimes(NamedTuple):
    t_ns: int | None  # the member's own time attribute, by the publisher's clock
    state_t_ns: int  # the frame's t, likewise
    arrived_ns: int  # when the stream's present state arrived
    changed_ns: int  # when this signal's present value arrived


class GooseState(NamedTuple):
    """All that a subscriber needs of a frame."""

    t: UtcTime
    conf_rev: int
    nds_com: bool
    entries: int
    all_data: AllData

    @property
    def data(self) -> tuple[Data, ...]:
        return self.all_data.values

    @classmethod
    def parsed(cls, buffer: parser.Octets, spans: parser.Ints, last: Self | None) -> Self:
        """Of the frame that the parser has just found sound."""
        octets, places = buffer.data, spans[0].tolist()
        t, conf_rev, nds_com, entries, body = [
            octets[start : start + size].tobytes() if size > 0 else b""
            for start, size in _STATE_FIELDS(places)
        ]
        number, all_data = int.from_bytes, (last.all_data if last else AllData()).followed_by(body)
        return cls(UtcTime.decode(t), number(conf_rev), any(nds_com), number(entries), all_data)


class _MismatchError(Exception):
    """The data set on the wire has not the shape that the bindings were made for."""


class StreamBindings(NamedTuple):
    """Those of one stream, and the positions of those that read each member of its data set."""

    bindings: Sequence[Binding]
    readers: Mapping[int, Sequence[int]]

    @classmethod
    def of(cls, bindings: Sequence[Binding]) -> Self:
        readers: dict[int, list[int]] = {}
        for position, binding in enumerate(bindings):
            for member in binding.members:
                readers.setdefault(member, []).append(position)
        return cls(bindings, readers)


class BoundStream:
    def __init__(self, stream: GooseStream, bound: StreamBindings) -> None:
        self.stream = stream
        self.bindings, self._readers = bound
        self.signals: dict[str, Signal] = {}
        self.state: GooseState | None = None  # the present one, while the stream is live
        self.arrived_ns = 0
        self.problems: dict[int, int] = {}  # each condition that holds, and the number seen
        # Of the last state that was usable:
        self._members: Sequence[Data] = ()  # or none, once the signals have ceased to show it
        self._unusable_bits = 0
        self._state_times = (0, 0)
        self._t_ns: dict[str, int | None] = {}
        self._changed_ns: dict[str, int] = {}
        self._bad_qualities: dict[str, int] = {}  # of the supervised signals

    def times(self, name: str) -> SignalTimes | None:
        if name not in self.signals:
            return None
        return SignalTimes(self._t_ns[name], *self._state_times, self._changed_ns[name])

    def evaluate(self, stamp_ns: int, unusable_bits: int, updates: list[Update]) -> None:
        """Bring the signals in line with `state`. Without usable data they keep their values."""
        if unusable_bits != self._unusable_bits:
            self._unusable_bits, self._members = unusable_bits, ()
        if self.state is None or (readings := self._read(self.state)) is None:
            self._members = ()
            for name, signal in self.signals.items():
                if signal.good:
                    self.signals[name] = Signal(signal.value, good=False)
                    updates.append((stamp_ns, name, self.signals[name]))
            return
        self._members, self._state_times = self.state.data, (self.state.t.ns, self.arrived_ns)
        for binding, (value, quality, t_ns) in readings:
            name, signal = binding.signal, Signal(value, not quality & unusable_bits)
            self._t_ns[name] = t_ns
            self._bad_qualities.pop(name, None)
            if binding.supervised and not signal.good:
                self._bad_qualities[name] = quality
            if signal != (before := self.signals.get(name)):
                if before is None or before.value != value:
                    self._changed_ns[name] = self.arrived_ns
                self.signals[name] = signal
                updates.append((stamp_ns, name, signal))
        for quality in self._bad_qualities.values():
            self.problems[alarms.BAD_QUALITY] = quality

    def _read(self, state: GooseState) -> list[tuple[Binding, _Reading]] | None:
        """The bindings whose members have changed. None if the state is not usable."""
        self.problems = {}
        if state.nds_com:
            self.problems[alarms.NEEDS_COMMISSIONING] = 0
        elif state.conf_rev != self.stream.conf_rev:
            self.problems[alarms.CONF_REV_MISMATCH] = state.conf_rev
        else:
            members = state.data
            try:
                if not state.entries == len(members) == self.stream.entries:
                    raise _MismatchError
                return [(each, _reading(each, members)) for each in self._changed(members)]
            except _MismatchError:
                self.problems[alarms.DATA_SET_MISMATCH] = len(members)
        return None

    def _changed(self, members: Sequence[Data]) -> Sequence[Binding]:
        if not self._members:
            return self.bindings
        positions: set[int] = set()
        for member in compress(count(), map(ne, members, self._members)):
            positions.update(self._readers.get(member, ()))
        return [self.bindings[each] for each in sorted(positions)]


def _reading(binding: Binding, members: Sequence[Data]) -> _Reading:
    tags = _TAGS.get(binding.b_type, _NUMBERS if binding.b_type or binding.angle else _SCALARS)
    value = _leaf(members, binding.value, tags)
    if isinstance(value, str):
        if len(value) != 2:  # a Dbpos is the only bit string that is a value
            raise _MismatchError
        value = int(value, 2)
    angle_deg = _leaf(members, binding.angle, _NUMBERS) if binding.angle else 0
    quality = 0
    if binding.quality:
        bits = _leaf(members, binding.quality, (data.BIT_STRING,))
        if len(bits) < 12:
            raise _MismatchError
        quality = quality_word(bits[:13])
    if not (math.isfinite(value) and math.isfinite(angle_deg)):
        value, angle_deg, quality = 0.0, 0.0, quality | INVALID
    if binding.angle:
        factor, offset_deg = binding.angle_scaling
        value = cmath.rect(value, math.radians(factor * angle_deg + offset_deg))
    return (
        value,
        quality,
        _leaf(members, binding.time, (data.UTC_TIME,)).ns if binding.time else None,
    )


def _leaf(members: Sequence[Data], path: Path, tags: tuple[int, ...]) -> Any:
    tag, value = data.STRUCTURE, members
    for step in path:
        if tag not in (data.STRUCTURE, data.ARRAY) or step >= len(value):
            raise _MismatchError
        tag, value = value[step]
    if tag not in tags:
        raise _MismatchError
    return value
