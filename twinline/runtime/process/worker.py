"""Run devices' jobs at normal priority, in a process that may die without harm."""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from processbus.device import Job, Urgent
from twinline.runtime.clock import Clock
from twinline.runtime.process.helper import Helper
from twinline.runtime.process.link import Link

_MOST_WAITING = 256
_JOB_TIMEOUT_NS = 120_000_000_000  # for one job, which may have to compile its kernels first


class Done(NamedTuple):
    device: str
    result: object = None
    failure: str = ""


class _Task(NamedTuple):
    device: str | None  # None: nobody waits for the result
    job: Job
    retried: bool = False


class Worker:
    """Starts when it is first needed. A job that it dies on is tried once more.

    Each new process first runs the `warm_ups`, so that real jobs find their code loaded.
    """

    def __init__(self, warm_ups: Iterable[Job] = ()) -> None:
        self._warm_ups = [_Task(None, job) for job in warm_ups]
        self._helper = Helper(_serve, fork=True) if self._warm_ups else None
        self._tasks = deque(self._warm_ups)
        self._started_ns: int | None = None  # of the first task

    @property
    def busy(self) -> bool:
        return bool(self._tasks)

    def submit(self, device: str, job: Job) -> bool:
        if len(self._tasks) >= _MOST_WAITING:
            return False
        place = len(self._tasks)
        if isinstance(job, Urgent):  # the first task may have begun, so it keeps its place
            while place > 1 and not isinstance(self._tasks[place - 1].job, Urgent):
                place -= 1
        self._tasks.insert(place, _Task(device, job))
        return True

    def poll(self, now_ns: int) -> list[Done]:
        done = self._collect(self._helper, now_ns) if self._helper else []
        if self._tasks and self._started_ns is None:
            self._helper = self._helper or Helper(_serve)
            self._helper.link.send(self._tasks[0].job)
            self._started_ns = now_ns
        return done

    def finish_warming(self, clock: Clock) -> None:
        while self._tasks:
            self.poll(clock.now_ns())
            clock.sleep_until(clock.now_ns() + 5_000_000)

    def close(self) -> None:
        if self._helper:
            self._helper.process.kill()
            self._helper.close()
        self._helper = self._started_ns = None

    def _collect(self, helper: Helper, now_ns: int) -> list[Done]:
        for answer in helper.link.receive():
            assert isinstance(answer, Done)
            return self._finish(answer)
        if self._started_ns is not None and now_ns - self._started_ns > _JOB_TIMEOUT_NS:
            helper.process.kill()
        if not helper.link.closed or helper.process.poll() is None:
            return []
        busy = self._started_ns is not None
        self.close()
        if not busy:
            self._tasks += self._warm_ups
        elif self._tasks[0].retried:
            return self._finish(Done("", failure="its process ended twice"))
        else:
            self._tasks[0] = self._tasks[0]._replace(retried=True)
        return []

    def _finish(self, answer: Done) -> list[Done]:
        self._started_ns = None
        device = self._tasks.popleft().device
        return [] if device is None else [answer._replace(device=device)]


def _serve(link: Link) -> None:
    while callable(job := link.next_message()):
        try:
            link.send(Done("", job()))
        except Exception as error:
            link.send(Done("", failure=f"{type(error).__name__}: {error}"))
