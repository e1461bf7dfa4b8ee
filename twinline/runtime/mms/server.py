"""The MMS server's process."""

import os
import shutil
import signal
import time
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ied.events import RecordEvent
from processbus.events import AlarmEvent, Event
from scl.reading.data_model import DataModel
from twinline.runtime.clock import Clock
from twinline.runtime.mms.endpoint import Endpoint, server_password
from twinline.runtime.process.link import Link
from twinline.runtime.process.outlet import Tell
from twinline.runtime.reporting.record_store import store_record

RECORDS_FOLDER = "COMTRADE"  # where IEC 61850-8-1 has clients look
RECORDS_SERVED = 50  # for each relay
_POLL_MS = 5

# Each IED's model, as it is in each of its settings groups. The one in use at the start is first.
Models = Mapping[str, Mapping[str, DataModel]]


def serve_mms(endpoint: Endpoint, models: Models, files: Path, clock: Clock, link: Link) -> None:
    """`files` is a folder of its own, which it removes when the relays end."""
    # Its link closing ends it. A signal to the whole group must not.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    os.dup2(2, 1)  # the library prints, and standard output may be JSON
    # Only this process may load the library: it is GPL-3, and it can crash.
    from pyiec61850 import pyiec61850 as lib

    from twinline.runtime.mms.control import Controls
    from twinline.runtime.mms.files import serve_files
    from twinline.runtime.mms.model import ServedIed, build_model

    def tell(name: str, message: object) -> None:
        link.send(Tell(name, message))

    def take(event: Event) -> None:
        clock.notice_step()
        # A record comes before the RcdMade that announces it.
        if isinstance(event, RecordEvent) and not event.asked:
            stored = store_record(event, files / RECORDS_FOLDER, clock, RECORDS_SERVED)
            if isinstance(stored, AlarmEvent):
                tell(event.device, stored)
        lib.IedServer_lockDataModel(server)
        served[event.device].take(event, event.time_ns + clock.wall_ahead_ns)
        lib.IedServer_unlockDataModel(server)
        lib.IedServer_performPeriodicTasks(server)

    root = build_model([next(iter(by_group.values())) for by_group in models.values()])
    server = _new_server(lib, root)
    served = {name: ServedIed(server, root, by_group) for name, by_group in models.items()}
    Controls(server, served, server_password(), clock, tell)
    serve_files(server, files)
    lib.IedServer_setLocalIpAddress(server, endpoint.host)
    # Threadless, since the library's threads can deadlock with Python's.
    lib.IedServer_startThreadless(server, endpoint.port)
    while lib.IedServer_isRunning(server) and not link.closed:
        for event in link.receive():
            if isinstance(event, Event):
                take(event)
        if lib.IedServer_waitReady(server, _POLL_MS) < 0:
            time.sleep(_POLL_MS / 1000)
        lib.IedServer_processIncomingData(server)
        lib.IedServer_performPeriodicTasks(server)
    if link.closed:
        shutil.rmtree(files, ignore_errors=True)


def _new_server(lib: Any, root: Any) -> Any:
    """The SCD is the configuration, so no client can write a setting."""
    server = lib.IedServer_create(root)
    lib.IedServer_setServerIdentity(server, "twinline", "Line protection", version("twinline"))
    for fc in ("DC", "CF", "SP", "SV", "SE"):
        lib.IedServer_setWriteAccessPolicy(
            server, getattr(lib, f"IEC61850_FC_{fc}"), lib.ACCESS_POLICY_DENY
        )
    return server
