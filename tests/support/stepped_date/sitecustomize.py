"""On PYTHONPATH, this adds the nanoseconds in the file DATE_STEP to the date that Python reads.

The machine's own clock, and so the kernel's stamps on frames, are left alone.
"""

import mmap
import os
import time

_true_ns = time.time_ns
with open(os.environ["DATE_STEP"], "rb") as file:  # a fork keeps a mapping, but no descriptor
    _STEP = mmap.mmap(file.fileno(), 8, access=mmap.ACCESS_READ)


def _stepped_ns():
    return _true_ns() + int.from_bytes(_STEP[:], signed=True)


time.time_ns, time.time = _stepped_ns, lambda: _stepped_ns() / 1e9
