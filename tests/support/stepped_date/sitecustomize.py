"""On PYTHONPATH, this adds the nanoseconds in the file DATE_STEP to the date that Python reads.

The machine's own clock, and so the kernel's stamps on frames, are left alone.
"""

import os
import time

_FILE, _true_ns = os.open(os.environ["DATE_STEP"], os.O_RDONLY), time.time_ns


def _stepped_ns():
    return _true_ns() + int.from_bytes(os.pread(_FILE, 8, 0), signed=True)


time.time_ns, time.time = _stepped_ns, lambda: _stepped_ns() / 1e9
