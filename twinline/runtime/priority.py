"""Real-time scheduling, where the machine grants it."""

import ctypes
import os
from contextlib import suppress

# All lie under the 50 of a real-time kernel's interrupt threads, which deliver our frames.
SENDER = 45
ALERT_DEVICES = 41  # for the few milliseconds in which a relay may have to trip
DEVICES = 40
_PR_SET_TIMERSLACK = 29


def ask_for_real_time(priority: int) -> bool:
    """For the calling thread alone. What it starts afterwards has normal priority."""
    # At normal priority the kernel may otherwise end every sleep 50 µs late.
    ctypes.CDLL(None).prctl(_PR_SET_TIMERSLACK, ctypes.c_ulong(1), 0, 0, 0)
    try:
        os.sched_setscheduler(0, os.SCHED_FIFO | os.SCHED_RESET_ON_FORK, os.sched_param(priority))
    except OSError:
        return False
    return True


def change_priority(priority: int) -> None:
    """Of a thread that has real time. It does nothing for one that has not."""
    with suppress(OSError):
        os.sched_setparam(0, os.sched_param(priority))


def give_up_real_time() -> None:
    if os.sched_getscheduler(0) == os.SCHED_FIFO | os.SCHED_RESET_ON_FORK:
        os.sched_setscheduler(0, os.SCHED_OTHER | os.SCHED_RESET_ON_FORK, os.sched_param(0))


def real_time_is_granted() -> bool:
    granted = ask_for_real_time(SENDER)
    give_up_real_time()
    return granted
