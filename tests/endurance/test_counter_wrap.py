"""Counters cross their wrap during a shot, in closed loop, and nobody notices."""

from collections import defaultdict
from itertools import pairwise

import pytest

from processbus.codec.goose import decode_goose
from processbus.codec.link import GOOSE_TYPE, split_frame
from processbus.frames import NO_FRAMES
from processbus.publish.goose import PublishedBlock
from tests.support.shots import calero, error_percent, shoot, tripped
from twinline.lab.shot.conduct import conduct
from twinline.lab.shot.result import Shot
from twinline.lab.shot.station import station_for
from twinline.lab.shot.tracker import MS, PREFAULT_NS
from twinline.lab.shot.virtual import START_NS, virtual_bus
from twinline.runtime.virtual import VirtualBus

TOP = 2**32 - 1  # IEC 61850-8-1: an INT32U, which rolls over to 1
SCENARIO = calero()


def check_an_ordinary_shot(bus):
    station, usual = station_for(SCENARIO), shoot()
    inception_ns = conduct(bus, station, SCENARIO, record=False).inception_ns
    shot = Shot(SCENARIO, station, "virtual", inception_ns, bus.events)
    assert tripped(shot) == {"S1", "R1"}
    for name in ("S1", "R1"):
        assert shot.ieds[name].element == usual.ieds[name].element
        assert shot.ieds[name].trip_ms == pytest.approx(usual.ieds[name].trip_ms, abs=2)
        assert error_percent(shot, name) < 0.2
    assert [event.fields for event in bus.events if event.kind == "alarm"] == []
    return inception_ns


@pytest.mark.parametrize("cycles_before", range(-3, 8))
def test_smp_cnt_wraps_in_any_cycle_around_a_fault(cycles_before):
    """From the prefault window, past the trip, to the neighbour's reply."""
    bus = virtual_bus(SCENARIO, station_for(SCENARIO))
    wrap_ns, cycle_ns = START_NS + 1000 * MS, 1000 * MS // 60
    bus.run(wrap_ns - cycles_before * cycle_ns - PREFAULT_NS, 10 * MS)
    inception_ns = check_an_ordinary_shot(bus)
    assert (wrap_ns - inception_ns) // cycle_ns == cycles_before - 1


@pytest.fixture
def blocks(monkeypatch):
    """Every GOOSE control block that is made from now on."""
    made, make = [], PublishedBlock.__init__

    def make_and_note(block, *arguments):
        make(block, *arguments)
        made.append(block)

    monkeypatch.setattr(PublishedBlock, "__init__", make_and_note)
    return made


def new_devices():
    return [make() for make in station_for(SCENARIO).factories(SCENARIO).values()]


def bus_after_a_heartbeat(devices):
    bus = VirtualBus(devices, START_NS, capture=True)
    bus.run(START_NS + 1100 * MS, 10 * MS)
    return bus


def wrapped(bus, counter, since_ns=0):
    """The streams in which the counter went from its top to 1."""
    seen = defaultdict(list)
    for stamp_ns, frame in bus.captured().stamped():
        if split_frame(frame)[1] == GOOSE_TYPE:
            goose = decode_goose(frame)
            seen[goose.gocb_ref].append((stamp_ns, getattr(goose, counter)))
    return {
        name
        for name, values in seen.items()
        for (_, before), (stamp_ns, after) in pairwise(values)
        if (before, after) == (TOP, 1) and stamp_ns >= since_ns
    }


def test_st_num_wraps_with_the_trip_the_permissive_the_request_and_the_reply(blocks):
    bus_after_a_heartbeat(new_devices())
    states_by_then = {block.stream.gocb_ref: block.st_num for block in blocks}
    devices = new_devices()
    for block in blocks:
        block.st_num = TOP - states_by_then[block.stream.gocb_ref]
    bus = bus_after_a_heartbeat(devices)
    inception_ns = check_an_ordinary_shot(bus)
    assert wrapped(bus, "st_num", inception_ns) >= {
        *(f"{end}1LD0/LLN0$GO${block}" for end in "SR" for block in ("Trip", "Pilot", "Request")),
        *(f"{end}2LD0/LLN0$GO$ReplyTo1" for end in "SR"),
        *(f"MU_{end}1MU01/LLN0$GO$Position" for end in "SR"),
    }


def test_sq_num_wraps_in_every_idle_stream(blocks):
    devices = new_devices()
    for device in devices:  # alone, so that the others first hear it near the top
        device.step(START_NS - 50 * MS, NO_FRAMES)
    for block in blocks:
        block.sq_num = TOP - 3
    # A pilot stream is not idle: its first report of the power starts its sqNum afresh.
    names = {block.stream.gocb_ref for block in blocks if "$Pilot" not in block.stream.gocb_ref}
    bus = bus_after_a_heartbeat(devices)
    check_an_ordinary_shot(bus)
    assert wrapped(bus, "sq_num") == names
