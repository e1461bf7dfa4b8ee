"""The one compiled entry point: each sample through every built-in element."""

from typing import Any

import numpy as np
from numba import njit
from numpy.typing import NDArray

from ied.protection.arithmetic import KERNELS, Record, Rings
from ied.protection.catalogue import ELEMENTS
from ied.protection.elements.breaker.trip import REQUESTS, request_of
from ied.protection.measuring.phasors import CHANNELS, store
from ied.protection.signal_map import BUILT_IN, RELAY, offset
from linemath.network import ComplexArray, RealArray
from processbus.codec.parser import Octets, part

*_OTHERS, _TRIP = ELEMENTS
# Tables, so that the compiled code does not grow with the number of signals.
_SIGNALS = np.array([offset(RELAY, element.name, name) for element, name in BUILT_IN.signals])
_STARTS = np.array(
    [(offset(RELAY, e.name, n), o.start) for e, n, o in BUILT_IN.start_outputs if e is not _TRIP]
)
_TRIPS = np.array([(offset(RELAY, e.name, n), request_of(o)) for e, n, o in BUILT_IN.trip_outputs])


def _in_turn() -> Any:
    """A function that steps the elements. numba cannot loop over records of unlike types."""
    scope: dict[str, Any] = {each.name: each.step for each in _OTHERS if each.step}
    calls = [f"if relay.{n}.present: {n}(relay.{n}, relay, history)" for n in scope]
    exec("\n    ".join(["def _step_elements(relay, history):", *calls]), scope)
    return scope["_step_elements"]


_step_elements, _step_trip = _in_turn(), _TRIP.step
# Inlined, since passing the rings to a kernel costs as much as most of them do on a quiet line.
for _each in (*KERNELS, _step_elements):
    part(_each)


@njit(cache=True, _nrt=False, error_model="numpy")
def scan(
    relays: NDArray[np.void],
    octets: Octets,
    ring: RealArray,
    past: ComplexArray,
    ends: RealArray,
    samples: RealArray,
    signals: Octets,
) -> tuple[int, bool]:
    """Take samples until `signals` change. Returns how many were taken, and whether they did.

    `octets` is the memory of `relays`.
    """
    relay: Record = relays[0]
    history, trip = Rings(ring, past, ends), relay.trip
    for row in range(len(samples)):
        store(relay, ring, samples, row)
        for column in range(CHANNELS, samples.shape[1]):
            ring[relay.phasors.count & (len(ring) - 1), column] = samples[row, column]
        _step_elements(relay, history)
        trip.starts, trip.asks = trip.of_plugins[0], False
        for n in range(REQUESTS):
            trip.asked[n], trip.first[n] = trip.of_plugins[1 + n], trip.of_plugins[1 + REQUESTS + n]
            trip.asks |= trip.asked[n] != 0
        for n in range(len(_STARTS)):
            trip.starts |= _STARTS[n, 1] if octets[_STARTS[n, 0]] else 0
        for n in range(len(_TRIPS) - 1, -1, -1):
            if octets[_TRIPS[n, 0]]:
                trip.asked[_TRIPS[n, 1]] |= octets[_TRIPS[n, 0]]
                trip.asks, trip.first[_TRIPS[n, 1]] = True, n + 1
        _step_trip(trip, relay, history)  # type: ignore[misc]
        changed = False
        for n in range(len(_SIGNALS)):
            if signals[n] != octets[_SIGNALS[n]]:
                signals[n], changed = octets[_SIGNALS[n]], True
        if changed:
            return row + 1, True
    return len(samples), False
