"""The MMS server that `ied --mms` runs beside its relays."""

import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from scl.config import IedConfig
from scl.reading.data_model import data_model
from scl.reading.document import Document
from scl.settings.standard import GROUPS
from twinline.files.output.atomic import writing
from twinline.runtime.mms.endpoint import claim_endpoint, server_password
from twinline.runtime.mms.server import RECORDS_FOLDER, RECORDS_SERVED, serve_mms
from twinline.runtime.process.outlet import Server
from twinline.runtime.reporting.record_store import stored_records


@contextmanager
def mms_servers(
    address: str | None, document: Document, relays: Sequence[IedConfig], out: Path | None
) -> Iterator[list[Server]]:
    """One for all these relays, each a logical device of it; or none, with no `address`."""
    if not address:
        yield []
        return
    endpoint = claim_endpoint(address)
    server_password()  # a bad one is refused before anything starts
    numbers = {group: number for number, group in enumerate(GROUPS, start=1)}
    models = {
        relay.name: {
            str(group): data_model(document, relay.name, numbers[group])
            for group in (relay.protection.initial_group, *GROUPS)
        }
        for relay in relays
    }
    # Clients get copies, since `out` may hold anything else besides.
    with writing(Path("TMPDIR")):
        files = tempfile.TemporaryDirectory(prefix="twinline-mms-", ignore_cleanup_errors=True)
    with files as root:
        (served := Path(root, RECORDS_FOLDER)).mkdir()
        for path in _earlier_records(out, relays) if out else ():
            with suppress(OSError):
                shutil.copy2(path, served)
        yield [partial(serve_mms, endpoint, models, Path(root))]


def _earlier_records(folder: Path, relays: Sequence[IedConfig]) -> Iterator[Path]:
    for relay in relays:
        for cfg in stored_records(folder, relay.name)[-RECORDS_SERVED:]:
            yield from (each for each in (cfg, cfg.with_suffix(".dat")) if not each.is_symlink())
