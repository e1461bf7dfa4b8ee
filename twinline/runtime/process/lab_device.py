"""The process in which a live lab runs one of its devices."""

import os
import socket
from collections.abc import Callable

from processbus.device import Device
from twinline.errors import TwinlineError, user_errors
from twinline.runtime.clock import Clock
from twinline.runtime.process.host import Host, warm_up, worker_for
from twinline.runtime.process.link import Link
from twinline.runtime.process.outlet import Outlet
from twinline.runtime.wire.lateness import Lateness
from twinline.runtime.wire.namespace import INTERFACE
from twinline.runtime.wire.ports import FrameFilter, Port, Ports

START = "start"  # a message, which follows once every device has sent its name


def serve_device(
    factory: Callable[[], Device], clock: Clock, descriptors: tuple[int, int, int], link: Link
) -> None:
    """The descriptors are a socket to receive by, one to send by, and the record of lateness."""
    try:
        with user_errors():
            _serve(factory, clock, descriptors, link)
    except TwinlineError as error:
        link.send(error)
    except Exception as error:
        link.send(TwinlineError("device_failed", f"a device failed: {error!r}."))
        if os.environ.get("TWINLINE_TRACEBACK"):
            raise
    link.flush(timeout_s=1.0)


def _serve(
    factory: Callable[[], Device], clock: Clock, descriptors: tuple[int, int, int], link: Link
) -> None:
    devices = [factory()]
    worker = worker_for(devices)
    worker.poll(clock.now_ns())
    warm_up(devices)
    receiving, sending = (socket.socket(fileno=descriptor) for descriptor in descriptors[:2])
    frame_filter = FrameFilter.of(devices[0].subscribed)
    port = Port(INTERFACE, clock, frame_filter, receiving, sending, Lateness(descriptors[2]))
    host = Host(devices, Ports([port]), clock, [Outlet(link, signals=True)], worker)
    worker.finish_warming(clock)
    link.send(devices[0].name)
    if link.next_message() == START:
        host.run(stop=lambda: link.closed)
