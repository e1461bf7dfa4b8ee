"""Take a study's shots on this machine's cores."""

from collections.abc import Generator, Iterator
from contextlib import closing
from functools import partial
from itertools import islice

from twinline.runtime.pool import DIED, Workers
from twinline.studies.model import Case, Row, Shoot
from twinline.studies.worker import failed, take_shot


def shots_on_cores(
    shoot: Shoot, cases: Iterator[tuple[int, Case]], jobs: int, batch: int
) -> Generator[tuple[int, Row], None, None]:
    """Yield each case's number and row as it finishes. A worker takes `batch` at a time."""
    batches = iter(lambda: list(islice(cases, batch)), [])
    with closing(Workers(jobs)) as workers:
        for (number, case), row in workers.results_in_batches(partial(_take, shoot), batches):
            yield number, row or failed(case, DIED)


def _take(shoot: Shoot, numbered: tuple[int, Case]) -> Row:
    return take_shot(shoot, numbered[1])
