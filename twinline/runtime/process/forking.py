"""Start a process as a copy of this one, which spares it a second of imports."""

import ctypes
import gc
import mmap
import os
import signal
import socket
import subprocess
import sys
import time
import traceback
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from twinline.runtime.children import Child

_MOST_BYTES = 220_000_000  # beyond this, copying takes longer than a fresh start
_POPULATE_WRITE = 23  # advice of madvise(2), since Linux 5.14


def can_fork(idle_threads: int) -> bool:
    """Not beside a thread that may hold a lock, nor in a program with much data of its own."""
    if sys.platform != "linux" or len(os.listdir("/proc/self/task")) > 1 + idle_threads:
        return False
    resident, of_files = map(int, Path("/proc/self/statm").read_text().split()[1:3])
    return (resident - of_files) * mmap.PAGESIZE < _MOST_BYTES


class _Fork:
    """As much of `subprocess.Popen` as is needed to end a process."""

    def __init__(self, pid: int) -> None:
        self.pid = pid
        self._status: int | None = None

    def poll(self) -> int | None:
        if self._status is None:
            try:
                ended, status = os.waitpid(self.pid, os.WNOHANG)
            except ChildProcessError:  # SIGCHLD is ignored, so the kernel has reaped it
                ended, status = self.pid, 0
            self._status = status if ended else None
        return self._status

    def wait(self, timeout: float = float("inf")) -> None:
        deadline = time.monotonic() + timeout
        while self.poll() is None:
            if time.monotonic() > deadline:
                raise subprocess.TimeoutExpired("fork", timeout)
            time.sleep(0.002)

    def kill(self) -> None:
        if self.poll() is None:
            os.kill(self.pid, signal.SIGKILL)


def fork_child(
    main: Callable[[socket.socket], None], descriptors: Sequence[int] = ()
) -> tuple[Child, socket.socket]:
    """Like `start_child`. `main` is given the child's end of the socket."""
    for stream in filter(None, (sys.__stdout__, sys.__stderr__)):
        stream.flush()  # else both would print it
    ours, theirs = socket.socketpair()
    # No handler of ours may run in the child: it would tidy up what is still the parent's.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    try:
        if (pid := os.fork()) == 0:
            try:
                _let_go_of_parent(kept={1, 2, theirs.fileno(), *descriptors})
                signal.pthread_sigmask(signal.SIG_SETMASK, {*mask, signal.SIGINT})
                main(theirs)
            except BaseException:
                traceback.print_exc()
            finally:
                os._exit(1)
    finally:
        theirs.close()
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    return _Fork(pid), ours


def _let_go_of_parent(kept: Collection[int]) -> None:
    gc.freeze()  # collecting the parent's garbage could remove its temporary files
    for number in signal.valid_signals():
        if callable(signal.getsignal(number)):
            signal.signal(number, signal.SIG_DFL)
    # Its objects still hold these numbers, so they must not come to mean another file.
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in map(int, os.listdir("/proc/self/fd")):
        if descriptor not in kept:
            os.dup2(nothing, descriptor)
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__


def unshare_memory() -> None:
    """Copy now what a fork left shared. Else the first trip would wait for each page it writes."""
    madvise = ctypes.CDLL(None).madvise
    madvise.argtypes = ctypes.c_size_t, ctypes.c_size_t, ctypes.c_int
    with suppress(OSError), open("/proc/self/pagemap", "rb", buffering=0) as pagemap:
        for span, rights, *_ in map(bytes.split, Path("/proc/self/maps").read_bytes().splitlines()):
            if rights != b"rw-p":
                continue
            first, end = (int(address, 16) // mmap.PAGESIZE for address in span.split(b"-"))
            pages = np.frombuffer(os.pread(pagemap.fileno(), 8 * (end - first), 8 * first), "i8")
            held = pages < 0  # the top bit. Room that was never touched stays free.
            edges = first + np.flatnonzero(np.diff(held, prepend=False, append=False))
            for start, stop in (edges * mmap.PAGESIZE).reshape(-1, 2).tolist():
                madvise(start, stop - start, _POPULATE_WRITE)
