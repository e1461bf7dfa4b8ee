"""Run a tester on an interface that the user named."""

from contextlib import ExitStack, closing

from linemath.finding import Finding
from processbus.device import Device
from twinline.lab.daemons.synchronism import ClockWatch
from twinline.lab.validity import lateness_error
from twinline.runtime.clock import Clock
from twinline.runtime.priority import real_time_is_granted
from twinline.runtime.process.daemon import NO_REAL_TIME
from twinline.runtime.process.host import Host, warm_up, worker_for
from twinline.runtime.process.stopping import stop_signals
from twinline.runtime.wire.interfaces import raw_socket
from twinline.runtime.wire.lateness import Lateness
from twinline.runtime.wire.ports import FrameFilter, Port, Ports
from twinline.runtime.wire.safety import Access, AddressCheck, Claim
from twinline.testing.running.procedure import Delivery
from twinline.testing.running.tester import Tester

CLEAR_SIM = Finding(
    "clear_sim",
    "The frames were marked as simulated. Clear LPHD.Sim in every relay that has it on: until "
    "then it ignores its real merging units.",
)
_NOT_SIMULATED = Finding(
    "not_simulated", "The frames are not marked as simulated, so every subscriber obeys them."
)


class Wire:
    """The network ports of a live test, with their record of late and lost frames."""

    def __init__(self, access: Access, stack: ExitStack) -> None:
        """The ports are closed with `stack`."""
        self._access, self._stack, self.clock = access, stack, Clock()
        self._records: list[Lateness] = []
        self._lost = self._dropped = 0
        self._real_time = real_time_is_granted()
        self.interfaces: tuple[str, ...] = ()

    def open(self, tester: Tester) -> list[Finding]:
        """Open the ports. It listens first, and raises if an address of the tester's is in use."""
        with AddressCheck(self._access, map(Claim.of, tester.sent)) as address_check:
            self._devices: list[Device] = [tester, *tester.played]
            self._worker = self._stack.enter_context(closing(worker_for(self._devices)))
            self._worker.poll(self.clock.now_ns())
            warm_up(self._devices)
            self._worker.finish_warming(self.clock)
            self.interfaces = tuple(address_check.interfaces)
            frame_filter = FrameFilter.of(s for each in self._devices for s in each.subscribed)
            self._records = [Lateness() for _ in self.interfaces]
            self._ports = Ports(
                [
                    Port(name, self.clock, frame_filter, raw_socket(), raw_socket(), record)
                    for name, record in zip(self.interfaces, self._records, strict=True)
                ]
            )
            self._stack.enter_context(self._ports)
            notices = address_check.clear_to_send()
        notices += [] if self._access.simulate else [_NOT_SIMULATED]
        return notices + ([] if self._real_time else [NO_REAL_TIME])

    def run(self, tester: Tester, follow_clock: bool) -> None:
        """Run until the plan ends, or until SIGTERM or Ctrl-C."""
        watch = ClockWatch() if follow_clock else None
        with stop_signals() as stopped:
            host = Host(self._devices, self._ports, self.clock, (), self._worker, watch=watch)
            host.run(lambda: tester.finished or stopped())

    def delivery(self, from_ns: int, to_ns: int) -> Delivery:
        """How frames were sent in this span. Any lost since the last call count against it."""
        # Under PRP either copy will do.
        lateness_ns = min(
            max(port.sender.behind_ns(to_ns), record.worst_ns(from_ns, to_ns))
            for port, record in zip(self._ports.each, self._records, strict=True)
            if port.sender
        )
        lost, dropped = self._lost, self._dropped
        self._lost, self._dropped = self._ports.send_counts().lost, self._ports.dropped()
        trouble = None
        if not any(port.is_up() for port in self._ports.each):
            trouble = f"There is no link on {' or '.join(self.interfaces)}. Check the cable."
        elif late := lateness_error(lateness_ns, self._real_time):
            trouble = late
        elif self._lost > lost:
            trouble = f"{self._lost - lost} frames could not be sent. Check the link."
        elif self._dropped > dropped:
            trouble = f"This host was too busy, and missed {self._dropped - dropped} frames."
        return Delivery(lateness_ns, trouble)
