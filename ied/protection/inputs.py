"""What an element's input makes of the signals that its peers send."""

from functools import reduce
from operator import and_, or_
from typing import Any

from ied.protection.arithmetic import ALL_PHASES, Record
from processbus.wiring import BAD_STATE, Signal


class HeardInput:
    """It is good while every signal is. A binary signal that is not good asserts nothing."""

    def __init__(self, record: Record, analogue: bool) -> None:
        """`record` is the input's place in its element's memory."""
        self._record, self._analogue = record, analogue
        self._values: dict[str, list[Any]] = {}  # of each peer, by phase
        self._bad: set[tuple[str, int]] = set()

    def expect(self, peer: str, bit: int) -> None:
        self._values.setdefault(peer, [0, 0, 0])
        self._bad.add((peer, bit))

    def take(self, peer: str, bit: int, signal: Signal) -> None:
        value, good = signal
        (self._bad.discard if good else self._bad.add)((peer, bit))
        if self._analogue:
            self._values[peer][bit] = value.real
            measured = [each[0] for each in self._values.values()]
            self._record[0] = not self._bad and all(measured), sum(measured)
        else:  # a flag, a set of phases or a position
            self._values[peer][bit] = int(value.real) % BAD_STATE << bit if good else 0
            asserted = [sum(each) & ALL_PHASES for each in self._values.values()]
            self._record[0] = reduce(or_, asserted), reduce(and_, asserted), not self._bad
