"""Share work among this machine's cores.

loky's workers do not import the caller's script again, so it needs no `__main__` guard. Each is a
pool of its own: a worker's death breaks its whole pool, and must cost only the task that caused it.
"""

import multiprocessing.resource_tracker
import os
import signal
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from loky import BrokenProcessPool, ProcessPoolExecutor, cpu_count

from twinline.errors import TwinlineError

MAX_JOBS = 256
DIED = "Its process died, perhaps for lack of memory."
_IDLE_S = 10  # after which a worker ends, even if its parent was killed

Task = TypeVar("Task")
Result = TypeVar("Result")


def job_count(jobs: int | None) -> int:
    """One for each core, unless the user says."""
    if jobs is not None and not 1 <= jobs <= MAX_JOBS:
        raise TwinlineError("bad_jobs", f"--jobs is {jobs}. Give a number from 1 to {MAX_JOBS}.")
    return jobs or int(cpu_count())


class Workers:
    """Each starts with its first task. Close them when done."""

    def __init__(self, jobs: int) -> None:
        multiprocessing.resource_tracker.ensure_running()  # later, it would unblock a signal
        self._pools = [_new_pool() for _ in range(jobs)]
        self._busy: dict[Future[Any], tuple[int, Any]] = {}

    def results(
        self, work: Callable[[Task], Result], tasks: Iterable[Task]
    ) -> Generator[tuple[Task, Result | None], None, None]:
        """Each task with its result, as they finish. None is that of a worker that died."""
        waiting, pools, busy = iter(tasks), self._pools, self._busy

        def occupy(job: int) -> None:
            # A new worker inherits the blocked signal: Ctrl-C is for us, and we then end them.
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
            try:
                for task in islice(waiting, 1):
                    busy[pools[job].submit(work, task)] = job, task
            finally:
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)

        for job in range(len(pools)):
            occupy(job)
        while busy:
            for future in wait(busy, return_when=FIRST_COMPLETED).done:
                job, task = busy.pop(future)
                try:
                    result = future.result()
                except BrokenProcessPool:
                    result, pools[job] = None, _new_pool()
                occupy(job)
                yield task, result

    def results_in_batches(
        self, work: Callable[[Task], Result], batches: Iterable[list[Task]]
    ) -> Iterator[tuple[Task, Result | None]]:
        """Like `results`. The tasks of a batch that kills its worker are retried singly."""
        again: list[Task] = []
        for batch, results in self.results(partial(_map, work), batches):
            if results is not None:
                yield from zip(batch, results, strict=True)
            elif len(batch) > 1:
                again += batch
            else:
                yield batch[0], None
        yield from self.results(work, again)

    def close(self) -> None:
        for pool in self._pools:
            pool.shutdown(kill_workers=bool(self._busy))


def _map(work: Callable[[Task], Result], batch: list[Task]) -> list[Result]:
    return list(map(work, batch))


def _new_pool() -> Any:
    environment = {"OPENBLAS_NUM_THREADS": "1"}
    quiet = partial(os.dup2, 2, 1)  # what a user's element prints must not get into the JSON
    return ProcessPoolExecutor(1, timeout=_IDLE_S, initializer=quiet, env=environment)
