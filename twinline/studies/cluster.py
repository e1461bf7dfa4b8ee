"""Take a study's shots on a Dask cluster."""

from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from functools import partial
from itertools import islice

from twinline.errors import TwinlineError
from twinline.studies.model import Case, Row, Shoot
from twinline.studies.worker import failed, take_shot

TIMEOUT_S = 10  # for the scheduler to answer, and to have a worker
_IN_FLIGHT = 2000  # enough to keep a large cluster busy, without flooding its scheduler
_BYTES_IN_FLIGHT = 100_000_000  # of waveforms, which may all come back before one is written


def shots_on_cluster(
    shoot: Shoot, cases: Iterator[tuple[int, Case]], address: str, shot_bytes: int
) -> Generator[tuple[int, Row], None, None]:
    """Yield each case's number and row as it finishes. Dask retries a lost worker's."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        message = "--scheduler needs Dask. Install it with: pip install distributed"
        raise TwinlineError("no_dask", message) from None
    in_flight = min(_IN_FLIGHT, max(_BYTES_IN_FLIGHT // max(shot_bytes, 1), 2))
    busy: dict[Future[Row], tuple[int, Case]] = {}
    try:
        with Client(address, timeout=TIMEOUT_S, set_as_default=False) as client:
            executor = client.get_executor(pure=False)
            while True:
                for number, case in islice(cases, in_flight - len(busy)):
                    # Bound into the function, where Dask does not search it for tasks of its own.
                    busy[executor.submit(partial(take_shot, shoot, case))] = number, case
                if not busy:
                    return
                if not (done := wait(busy, 1, FIRST_COMPLETED).done):
                    client.sync(client.wait_for_workers, 1, callback_timeout=TIMEOUT_S)
                for future in done:
                    number, case = busy.pop(future)
                    try:
                        row = future.result()
                    except KilledWorker:
                        row = failed(case, "It killed every worker that tried it.")
                    yield number, row
    except (OSError, ValueError, RuntimeError, ImportError, CancelledError) as error:
        raise TwinlineError(
            "cluster",
            f"{address}: the Dask cluster cannot be used ({str(error) or 'no worker answers'}). "
            "Check that `dask scheduler` listens there, and has a `dask worker` with this version "
            "of twinline installed.",
        ) from error
