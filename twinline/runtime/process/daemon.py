"""Run devices on a named interface until SIGTERM or Ctrl-C.

The process that the user started is the one that drives them, so `kill`, `chrt` and `taskset`
reach what they are meant to. Jobs and reporting each have a child process.
"""

from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from functools import partial
from itertools import repeat

from linemath.finding import Finding
from processbus.device import Device
from processbus.events import Event
from twinline.runtime.clock import Clock
from twinline.runtime.priority import real_time_is_granted
from twinline.runtime.process.host import Host, Watch, warm_up, worker_for
from twinline.runtime.process.outlet import Listener, Server
from twinline.runtime.process.routing import Router
from twinline.runtime.process.stopping import stop_signals
from twinline.runtime.reporting.reporter import Reporting, StartUp, report
from twinline.runtime.wire.ports import FrameFilter, Ports
from twinline.runtime.wire.safety import AddressCheck
from twinline.runtime.wire.sender import SendCounts

NO_REAL_TIME = Finding(
    "no_real_time",
    "Real-time priority was refused, so a busy machine will make frames late. "
    "It needs root or CAP_SYS_NICE.",
)


def run_daemon(
    devices: Sequence[Device],
    address_check: AddressCheck,
    reporting: Reporting,
    notices: Sequence[Finding] = (),
    servers: Sequence[Server] = (),
    is_last: Callable[[Event], bool] = lambda _: False,
    watch: Watch | None = None,
) -> tuple[SendCounts, list[Finding]]:
    """Each of `servers` is run as a `Listener` that is also given the devices' "signals"."""
    clock, access = Clock(), address_check.access
    frame_filter = FrameFilter.of(stream for device in devices for stream in device.subscribed)
    with ExitStack() as stack:
        names = [device.name for device in devices]
        reporter = Listener(partial(report, reporting, names, clock))
        outlets = [stack.enter_context(closing(reporter))]
        for main in servers:
            outlets.append(
                stack.enter_context(closing(Listener(partial(main, clock), signals=True)))
            )
        worker = stack.enter_context(closing(worker_for(devices)))
        worker.poll(clock.now_ns())
        route = Router(devices) if len(devices) > 1 else repeat
        warm_up(devices)
        worker.finish_warming(clock)  # else the first request for 3I0 is answered too late
        ports = Ports.open(address_check.interfaces, clock, frame_filter, armed=access.armed)
        stack.enter_context(ports)
        with address_check:
            notices = [*notices, *address_check.clear_to_send()]
        real_time = real_time_is_granted()
        notices += [] if real_time else [NO_REAL_TIME]
        reporter.introduce(StartUp(address_check.interfaces, access, real_time, notices))
        # The children are ended in order even if a second signal follows the first.
        with stop_signals() as stopped, stack.pop_all():
            Host(devices, ports, clock, outlets, worker, is_last, watch, route).run(stopped)
    return ports.send_counts(), notices
