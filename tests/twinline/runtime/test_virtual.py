import functools

import numpy as np
import pytest

from processbus.frames import STAMP, TCI, pack
from tests.support.toys import ECHOES, MS, TICKS, Echo, Ticker, heard, toy_frame
from twinline.runtime.frame_log import FrameLog
from twinline.runtime.virtual import JOB_DELAY_NS, LATENCY_NS, VirtualBus

START = 1_700_000_000 * 10**9


@pytest.mark.parametrize("capture", [False, True])
@pytest.mark.parametrize("wake_ms", [1, 7, 50])
def test_frames_arrive_once_and_on_time_whatever_the_wake(wake_ms, capture):
    echo = Echo()
    VirtualBus([Ticker(), echo], START, capture).run(START + 6000 * MS, wake_ms * MS)
    first = START + 5 * MS + LATENCY_NS
    assert echo.ticks == [(first + n * 250_000, n) for n in range(23_980)]
    assert echo.steps == 1 + -(-6000 // wake_ms)


def test_a_reply_overtakes_frames_computed_ahead():
    bus = VirtualBus([Ticker(), Echo()], START, capture=True)
    bus.run(START + 20 * MS)
    assert heard(ECHOES, bus.captured()) == [(START + 6 * MS + LATENCY_NS, 0)]
    assert (np.diff(bus.captured().table[:, STAMP]) >= 0).all()
    assert bus.captured().table[-1, STAMP] <= bus.now_ns


def test_a_job_comes_back_after_the_fixed_delay_and_can_stop_the_run():
    bus = VirtualBus([Echo()], START)
    bus.tell("echo", functools.partial(pow, 2, 5))
    bus.run(START + 100 * MS, stop=lambda events: events[-1].kind == "told")
    assert bus.events[-1].fields["message"] == 32
    assert bus.now_ns == START + JOB_DELAY_NS


def test_the_log_puts_a_stripped_tag_back():
    stripped = pack([(5, toy_frame(TICKS, 1, vlan_id=None))])
    stripped.table[0, TCI] = 0x8064
    log = FrameLog()
    log.append(stripped)
    assert list(log.rows().stamped()) == [(5, toy_frame(TICKS, 1, vlan_id=100))]
