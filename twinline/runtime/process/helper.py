"""Run a function in another process, with a link to it. The process cannot outlive its parent."""

import gc
import math
import os
import pickle
import select
import socket
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from importlib import import_module
from typing import Protocol, TypeVar, cast

from twinline.runtime.children import end_child, start_child
from twinline.runtime.process.forking import can_fork, fork_child
from twinline.runtime.process.link import Link

# Imports are to resolve as in the parent: not from the working folder, unless they do there.
_START = (
    "import os, socket, sys; sys.path[:] = {path!r}; "
    "os.environ.setdefault('OPENBLAS_NUM_THREADS', '1'); "
    "from twinline.runtime.process.helper import _run; _run(socket.socket(fileno=int(sys.argv[1])))"
)
_WATCHER = "watches the parent"

Result = TypeVar("Result")


class Begin(Protocol):
    def __call__(self, job: Callable[[], Result], /) -> Callable[[], Result]: ...


class Helper:
    """`main` is picklable. Once the link closes, it has `grace_s` to return before it is ended.

    With `fork` it is a copy of this process, where that is safe. That is for a start-up, which
    `warm_up` ends: on the sample path, a fork would stall this process too.
    """

    def __init__(
        self,
        main: Callable[[Link], None],
        descriptors: Sequence[int] = (),
        grace_s: float = 0.0,
        fork: bool = False,
    ) -> None:
        if fork and _can_fork():
            self.process, channel = fork_child(_run, descriptors)
        else:
            start = _START.format(path=[str(folder) for folder in sys.path])
            self.process, channel = start_child(["-c", start], descriptors)
        self.link = Link(channel)
        self._grace_s = grace_s
        self.link.send((pickle.dumps(main), grace_s))

    def close(self) -> None:
        self.link.flush(self._grace_s)
        self.link.close()
        end_child(self.process, self._grace_s + 0.5)


@contextmanager
def meanwhile(job: Callable[[], Result]) -> Iterator[Callable[[], Result]]:
    """Gives a function that returns the job's result. A fork works it out on another core."""
    with standing_by() as begin:
        yield begin(job)


@contextmanager
def standing_by(*modules: str) -> Iterator[Begin]:
    """A fork imports these modules now. Gives the function that hands it one job, later.

    Where there is none, or it fails, the job is done when its result is asked for.
    """
    if not _can_fork():
        yield lambda job: job
        return

    def begin(job: Callable[[], Result]) -> Callable[[], Result]:
        helper.link.send(job)
        helper.link.flush(timeout_s=math.inf)
        return lambda: cast("Result | None", helper.link.next_message()) or job()

    with closing(Helper(partial(_answer, modules), fork=True)) as helper:
        yield begin


def _answer(modules: Sequence[str], link: Link) -> None:
    with suppress(Exception):  # the parent will meet the same, and report it
        for module in modules:
            import_module(module)
        link.send(cast("Callable[[], object]", link.next_message())())
        link.flush(timeout_s=math.inf)


def _can_fork() -> bool:
    return can_fork(idle_threads=sum(each.name == _WATCHER for each in threading.enumerate()))


def _run(channel: socket.socket) -> None:
    gc.set_threshold(10_000)  # as in the command line, for quicker imports
    link = Link(channel)
    match link.next_message():
        case (bytes(main), float(grace_s)):
            threading.Thread(None, _end_with, _WATCHER, (link, grace_s), daemon=True).start()
            pickle.loads(main)(link)
    os._exit(0)  # there is nothing to tidy, and unloading numba takes a while


def _end_with(link: Link, grace_s: float) -> None:
    """Ends the process even if its main thread is deep in a job, or the parent was killed."""
    hang_up = select.poll()
    hang_up.register(link.channel, select.POLLHUP)
    hang_up.poll()
    time.sleep(grace_s)
    os._exit(0)
