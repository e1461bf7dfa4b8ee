import os

from tests.support.needs import lacking
from twinline.runtime import priority


def test_a_held_core_outranks_every_device_and_is_given_back():
    if not priority.real_time_is_granted():
        lacking("needs the right to real-time priority")
    before = os.sched_getscheduler(0), os.sched_getparam(0)
    with priority.holding_a_core():
        assert os.sched_getparam(0).sched_priority > priority.SENDER
    assert (os.sched_getscheduler(0), os.sched_getparam(0)) == before
