"""Real-time scheduling, where the machine grants it."""

import ctypes
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# All lie under the 50 of a real-time kernel's interrupt threads, which deliver our frames.
_UNINTERRUPTIBLE = 46
SENDER = 45
PROTECTION = 41  # a relay that may have to trip
DEVICES = 40  # a plant, and a relay in the work that follows a fault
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


@contextmanager
def holding_a_core() -> Iterator[None]:
    """Around a long system call that the kernel may not preempt.

    A device that wakes behind a thread of lower priority waits for that core. Behind one of higher
    priority, it is moved to another.
    """
    policy, parameters = os.sched_getscheduler(0), os.sched_getparam(0)
    with suppress(OSError):
        raised = os.SCHED_FIFO | policy & os.SCHED_RESET_ON_FORK
        os.sched_setscheduler(0, raised, os.sched_param(_UNINTERRUPTIBLE))
    try:
        yield
    finally:
        with suppress(OSError):
            os.sched_setscheduler(0, policy, parameters)


def give_up_real_time() -> None:
    if os.sched_getscheduler(0) == os.SCHED_FIFO | os.SCHED_RESET_ON_FORK:
        os.sched_setscheduler(0, os.SCHED_OTHER | os.SCHED_RESET_ON_FORK, os.sched_param(0))


def real_time_is_granted() -> bool:
    granted = ask_for_real_time(SENDER)
    give_up_real_time()
    return granted
