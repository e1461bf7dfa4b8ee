"""A shot in virtual time: as fast as the processor allows, and the same on every run."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from twinline.files.scenario import Scenario
from twinline.lab.shot.conduct import conduct
from twinline.lab.shot.prefault import voltage_notes
from twinline.lab.shot.result import Shot
from twinline.lab.shot.station import Station, station_for
from twinline.runtime.virtual import VirtualBus

START_NS = 1_767_268_800 * 10**9  # noon on 1 January 2026, UTC
_START_UP_NS = 10_000_000


def virtual_bus(scenario: Scenario, station: Station, capture: bool = False) -> VirtualBus:
    """The station's devices, started and about to hear each other."""
    bus = VirtualBus([make() for make in station.factories(scenario).values()], START_NS, capture)
    bus.run(START_NS + _START_UP_NS, _START_UP_NS)
    return bus


@contextmanager
def _collecting_once() -> Iterator[None]:
    """A shot's devices then die young. That frees their memory for the next shot's, and spares the
    collector its passes over every object of the program."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collecting_once()
def run_virtual(
    scenario: Scenario,
    keep_frames: bool = False,
    station: Station | None = None,
    recorded_ns: int = 0,
) -> Shot:
    """`keep_frames` keeps every frame and each relay's record, which a sweep can do without.

    The records then last at least `recorded_ns` from the inception.
    """
    station = station or station_for(scenario)
    bus = virtual_bus(scenario, station, keep_frames)
    tracker = conduct(bus, station, scenario, keep_frames, recorded_ns)
    frames = bus.captured() if keep_frames else None
    error, notes = tracker.error(), voltage_notes(scenario)
    return Shot(
        scenario, station, "virtual", tracker.inception_ns, bus.events, frames, error, notes
    )
