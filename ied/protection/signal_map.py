"""Where the elements' fields lie in memory, and what each binary signal means outside.

To Python, all of a relay's inputs and outputs are one integer, with an octet for each.
"""

import functools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum
from typing import Any

import numpy as np

from ied.protection.arithmetic import ALL_PHASES, layout
from ied.protection.catalogue import ELEMENTS
from processbus.wiring import Signal
from scl.declarations import (
    PHASES,
    AnalogueInput,
    AnalogueOutput,
    BinaryOutput,
    ProtectionElement,
    Start,
    TripKind,
)

_INPUT = layout(value=np.uint8, common=np.uint8, good=bool)
# The first octet of each is its signal.
_ANALOGUE = {
    AnalogueInput: layout(good=bool, total=float),
    AnalogueOutput: layout(changes=np.uint8, value=float),
}
_LAST_RESORTS = (TripKind.BACK_UP, TripKind.BREAKER)
_signal = functools.cache(Signal)  # a binary signal has few states

# A data object, and each part of its value with the mask of the signals that add it.
_Shown = tuple[str, tuple[tuple[int, int], ...]]


def layout_of(element: ProtectionElement) -> np.dtype[np.void]:
    """A choice has a flag for each value, so that a kernel can ask for `own.shape.mho`."""
    fields: dict[str, Any] = {"present": bool} | dict.fromkeys(element.inputs, _INPUT)
    for name, each in element.settings.items():
        is_choice = issubclass(each.kind, Enum)
        fields[name] = (
            layout(**{m.name.lower(): bool for m in each.kind}) if is_choice else each.kind
        )
    fields |= {name: np.uint8 if each.by_phase else bool for name, each in element.outputs.items()}
    for name, signal in (*element.inputs.items(), *element.outputs.items()):
        fields[name] = _ANALOGUE.get(type(signal), fields[name])
    return layout(**fields, **element.state)


def offset(kind: Any, *names: str) -> int:
    inner, start = kind.fields[names[0]][:2]
    return int(start + (offset(inner, *names[1:]) if names[1:] else 0))


class SignalMap:
    """The signals of these elements. Each mask picks some of them from the integer."""

    def __init__(self, elements: Sequence[ProtectionElement]) -> None:
        self.signals = [(e, name) for e in elements for name in (*e.inputs, *e.outputs)]
        self.masks = {f"{e.name}.{name}": 0xFF << 8 * n for n, (e, name) in enumerate(self.signals)}
        self.channels: dict[str, int] = defaultdict(int, Trip=0)
        self.alarms = []
        self.analogues = []  # each such output's mask, element, name and data object
        self.starts = self.alarming = 0
        self.persisting = 0  # what stands while no samples come
        masks_of: dict[str, dict[int, int]] = defaultdict(lambda: defaultdict(int))
        outputs = []
        for place, (element, name) in enumerate(self.signals):
            each, shift = element.outputs.get(name) or element.inputs[name], 8 * place
            if isinstance(each, AnalogueOutput):
                self.analogues.append((0xFF << shift, element, name, each.shown))
                continue
            parts = [("", "", ALL_PHASES if each.by_phase else 1)]
            parts += [(f" {p[-1]}", f".{p}", 1 << n) for n, p in enumerate(PHASES) if each.by_phase]
            for letter, _, bits in parts if each.label else ():
                self.channels[each.label + letter] |= bits << shift
            if name in element.inputs or (element.persists and getattr(each, "alarm", None)):
                self.persisting |= 0xFF << shift
            if isinstance(each, BinaryOutput):
                outputs.append((element, name, each))
                self.starts |= 0xFF << shift if each.start else 0
                self.alarms += [(0xFF << shift, each.alarm)] if each.alarm else []
                self.alarming |= 0xFF << shift if each.alarm else 0
            shown = element.shown.get(name, BinaryOutput())
            for data_object in shown.shown.split():
                unknown = Start.UNDIRECTED if data_object.endswith((".Str", ".Dir")) else 1
                for _, phase, bits in parts:
                    masks_of[data_object + phase][shown.start or unknown] |= bits << shift
        self._of_bit: dict[int, list[_Shown]] = defaultdict(list)
        for data_object, masks in masks_of.items():
            for bit in _bits(sum(masks.values())):
                self._of_bit[bit].append((data_object, tuple(masks.items())))
        self._shown_bits = sum(1 << bit for bit in self._of_bit)
        self._showing = functools.lru_cache(256)(self._find_showing)
        self.start_outputs = [(e, name, each) for e, name, each in outputs if each.start]
        # Of those that operate at the same sample, the first names the trip.
        self.trip_outputs = sorted(
            ((e, name, each) for e, name, each in outputs if each.trip),
            key=lambda found: found[2].trip is not None and found[2].trip.kind in _LAST_RESORTS,
        )

    def data_objects(self, signals: int, changed: int, good: bool) -> dict[str, Signal]:
        """Those that show a changed signal. A start's value is its direction."""
        shown = {}
        for name, parts in self._showing(changed & self._shown_bits):
            value = 0
            for part, mask in parts:
                if signals & mask:
                    value += part
            shown[name] = _signal(value, good)
        return shown

    def _find_showing(self, bits: int) -> tuple[_Shown, ...]:
        return tuple(dict.fromkeys(each for bit in _bits(bits) for each in self._of_bit[bit]))


def _bits(mask: int) -> Iterator[int]:
    while mask:
        yield (bit := mask.bit_length() - 1)
        mask ^= 1 << bit


RELAY = layout(**{each.name: layout_of(each) for each in ELEMENTS})
BUILT_IN = SignalMap(ELEMENTS)
TRIP, POLES, OPEN_POLE, DEAD_LINE, MEASURING, DISTURBANCE, SEND_BLOCK = (
    BUILT_IN.masks[name]
    for name in (
        "trip.on",
        "trip.poles",
        "open_pole.here",
        "trip.dead_line",
        "phasors.measuring",
        "disturbance.held",
        "scheme.send_block",
    )
)
FAULT_SEEN = BUILT_IN.starts | TRIP
ELSEWHERE = BUILT_IN.masks["incremental.reverse"] | BUILT_IN.masks["scheme.block"]
BREAKER_FAILED = sum(
    BUILT_IN.masks[name]
    for name in (
        "breaker_failure.bus_trip",
        "breaker_failure.of_neighbour",
        "transfer_trip.by_direct",
    )
)
