"""Take a study's shots on this machine's cores."""

from collections.abc import Generator, Iterator
from contextlib import closing
from functools import partial
from itertools import islice

from twinline.runtime.pool import DIED, Workers
from twinline.studies.model import Case, Row, Shoot
from twinline.studies.worker import failed, take_shot

_Batch = list[tuple[int, Case]]


def shots_on_cores(
    shoot: Shoot, cases: Iterator[tuple[int, Case]], jobs: int, batch: int
) -> Generator[tuple[int, Row], None, None]:
    """Yield each case's number and row as it finishes. A worker takes `batch` at a time."""
    batches: Iterator[_Batch] | list[_Batch] = iter(lambda: list(islice(cases, batch)), [])
    with closing(Workers(jobs)) as workers:
        while batches:
            suspects: list[_Batch] = []  # from batches whose worker died: each is retried alone
            for given, rows in workers.results(partial(_take, shoot), batches):
                if rows:
                    yield from rows
                elif len(given) == 1:
                    yield given[0][0], failed(given[0][1], DIED)
                else:
                    suspects += ([each] for each in given)
            batches = suspects


def _take(shoot: Shoot, batch: _Batch) -> list[tuple[int, Row]]:
    return [(number, take_shot(shoot, case)) for number, case in batch]
