"""The bus in virtual time: real frames pass through memory, the same on every run."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from processbus.codec.parser import Ints, kernel
from processbus.device import Device
from processbus.events import Event
from processbus.frames import STAMP, TCI, Frames
from twinline.runtime.frame_log import FrameLog

TICK_NS = 1_000_000  # a live host's wake: no device is stepped more finely unless the caller asks
LATENCY_NS = 20_000  # a 120-octet frame through one 100 Mbit/s switch
JOB_DELAY_NS = 10_000_000
_FORGET_AFTER_FRAMES = 20_000


@dataclass
class _Node:
    device: Device
    due_ns: int
    read: int = 0  # how many frames of the log it has been given
    messages: list[object] = field(default_factory=list)


class VirtualBus:
    """Drives devices on a clock of its own.

    A frame arrives `LATENCY_NS` after it is due, or after the step that made it if that is later.
    Every device is given every frame, in the order of arrival. A job runs at once, and its result
    is handed back `JOB_DELAY_NS` later.
    """

    def __init__(self, devices: Sequence[Device], start_ns: int, capture: bool = False) -> None:
        self.now_ns = start_ns
        self.events: list[Event] = []
        self._nodes = {device.name: _Node(device, start_ns) for device in devices}
        self._capture = capture
        self._log = FrameLog()
        self._arrived = 0
        self._results: deque[tuple[int, _Node, object]] = deque()
        self._started = False

    def tell(self, device_name: str, message: object) -> None:
        """Hand a command to a device at the next tick."""
        node = self._nodes[device_name]
        node.messages.append(message)
        node.due_ns = self.now_ns

    def run(
        self,
        until_ns: int,
        wake_ns: int = TICK_NS,
        stop: Callable[[list[Event]], bool] | None = None,
    ) -> None:
        """Step every device each `wake_ns`, and between wakes any that is due, up to `until_ns`.

        After each wake `stop` is shown all the events so far, and may end the run.
        """
        nodes = list(self._nodes.values())
        if not self._started:
            self._started = True
            self._step(nodes)
        while self.now_ns < until_ns:
            next_wake_ns = min(self.now_ns + wake_ns, until_ns)
            while self.now_ns + TICK_NS < next_wake_ns:
                self.now_ns += TICK_NS
                self._hand_back_results()
                self._step([node for node in nodes if node.due_ns <= self.now_ns])
            self.now_ns = next_wake_ns
            self._hand_back_results()
            self._step(nodes)
            if not self._capture and self._arrived > _FORGET_AFTER_FRAMES:
                self._forget()
            if stop is not None and stop(self.events):
                return

    def captured(self) -> Frames:
        """Every frame that has arrived, stamped with when it did."""
        if not self._capture:
            raise ValueError("this bus was made without capture")
        return self._log.rows(0, self._arrived)

    def _hand_back_results(self) -> None:
        while self._results and self._results[0][0] <= self.now_ns:
            _, node, result = self._results.popleft()
            self.tell(node.device.name, result)

    def _step(self, nodes: Sequence[_Node]) -> None:
        if not nodes:
            return
        now_ns, log = self.now_ns, self._log
        buffer, table = log.rows()
        self._arrived += int(table[self._arrived :, STAMP].searchsorted(now_ns, "right"))
        for node in nodes:
            frames = Frames(buffer, table[node.read : self._arrived])
            messages, node.messages, node.read = node.messages, [], self._arrived
            node.due_ns, batches, events, jobs, _ = node.device.step(now_ns, frames, messages)
            for batch in batches:
                log.append(batch)
            self.events += events
            for job in jobs:
                self._results.append((now_ns + JOB_DELAY_NS, node, job()))
        if log.size > len(table):
            rows = log.rows().table
            _put_in_flight(rows, rows[len(table) :].copy(), now_ns)

    def _forget(self) -> None:
        """Only after a wake, when every device has read all that has arrived."""
        self._log.forget(self._arrived)
        self._arrived = 0
        for node in self._nodes.values():
            node.read = 0


@kernel
def _put_in_flight(table: Ints, new: Ints, now_ns: int) -> None:
    """Stamp the table's last rows, of which `new` is a copy, and merge them in, run by run."""
    known, first = len(table) - len(new), 0
    for row in range(len(new)):
        new[row, STAMP] = max(new[row, STAMP], now_ns) + LATENCY_NS
    for last in range(len(new)):
        if last + 1 < len(new) and new[last + 1, STAMP] >= new[last, STAMP]:
            continue
        old, row = known + first - 1, last
        while row >= first:
            is_later = old >= 0 and table[old, STAMP] > new[row, STAMP]
            for column in range(TCI + 1):
                value = table[old, column] if is_later else new[row, column]
                table[old + 1 + row - first, column] = value
            old, row = old - is_later, row - (not is_later)
        first = last + 1
