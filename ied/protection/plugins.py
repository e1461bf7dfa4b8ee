"""Users' own elements, which take each sample after the built-in ones."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ied.errors import IedError
from ied.protection.arithmetic import Record, Rings, layout
from ied.protection.elements.breaker.trip import REQUESTS, request_of
from ied.protection.signal_map import BUILT_IN, SignalMap, layout_of, offset
from scl.declarations import ProtectionElement


class RunningPlugins:
    """They see a copy of the relay, and so can do it no harm but by their outputs.

    Their steps are given `own` and `relay` as arrays of one record. One that raises `IedError` is
    not called again, and its outputs fall.
    """

    def __init__(
        self, elements: Sequence[ProtectionElement], relays: NDArray[np.void], history: Rings
    ) -> None:
        signal_map, kind = SignalMap(elements), layout(**{e.name: layout_of(e) for e in elements})
        memory, copy = np.zeros(1, kind), relays.copy()
        self.records: dict[ProtectionElement, Record] = {
            each: memory[each.name] for each in elements
        }
        self.trip_outputs, self._start_outputs = signal_map.trip_outputs, signal_map.start_outputs
        self.failures: list[IedError] = []  # for the device to report
        self._steps = [(each, each.step, memory[each.name]) for each in elements if each.step]
        self._octets = memory.view(np.uint8)
        self._offsets = np.array([offset(kind, e.name, n) for e, n in signal_map.signals], int)
        self._original, self._copy = relays.view(np.uint8), copy.view(np.uint8)
        self._relays, self._requests = copy, relays["trip"]["of_plugins"][0]
        self._history = Rings._make(each.view() for each in history)
        for each in self._history:
            each.flags.writeable = False
        self.gather()

    def step(self) -> bool:
        """Returns whether `signals` have changed, or a plug-in has failed."""
        for element, step, owns in self._steps:
            self._copy[:] = self._original
            try:
                step(owns, self._relays, self._history)
            except IedError as failure:
                self.failures.append(failure)
                self._steps = [each for each in self._steps if each[0] is not element]
                for name in element.outputs:
                    owns[name] = 0
        changed = self._octets[self._offsets].tobytes() != self.signals
        if changed:
            self.gather()
        return changed or bool(self.failures)

    def gather(self) -> None:
        """Their signals, and what they ask of the trip at the next sample."""
        self.signals = self._octets[self._offsets].tobytes()
        starts, asked, first = 0, [0] * REQUESTS, [0] * REQUESTS
        for element, name, output in self._start_outputs:
            starts |= (output.start or 0) * bool(self.records[element][name][0])
        for n, (element, name, output) in enumerate(self.trip_outputs, len(BUILT_IN.trip_outputs)):
            if value := int(self.records[element][name][0]):
                request = request_of(output)
                asked[request], first[request] = asked[request] | value, first[request] or n + 1
        self._requests[:] = (starts, *asked, *first)
