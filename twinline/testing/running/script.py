"""The GOOSE that a plan publishes in the name of other IEDs, at a time or on a signal."""

import heapq
from collections.abc import Sequence
from itertools import count

from merging_unit.commands import COMMAND_DELAY_NS, Show
from processbus.device import Output
from processbus.frames import Frames
from processbus.publish.goose import NEVER, Publisher
from processbus.streams import Stream, stream_id
from processbus.wiring import Signal
from scl.devices.identity import source_mac
from twinline.testing.preparing.bench import Bench
from twinline.testing.preparing.shots import Send
from twinline.testing.running.watching import SignalChange

_AHEAD_NS = 3_000_000  # a frame is handed over this early, so that it leaves on time


class Script:
    """The device that publishes a plan's [[shot.send]]. Its messages are the signals' changes.

    After each step, `changes` holds what it did, and `unit_commands` what the merging units must
    publish for it.
    """

    name = "script"
    subscribed: Sequence[Stream] = ()

    def __init__(self, bench: Bench, simulate: bool, test: bool) -> None:
        self._inputs = bench.inputs
        self._publishers = {
            stream_id(block.stream): Publisher([block], source_mac(ied), simulate)
            for ied, block in bench.scripted
        }
        for publisher in self._publishers.values():
            publisher.test = test
        self.published = [block.stream for _, block in bench.scripted]
        self._order = count()
        self._sent_ns: dict[str, int] = {}  # by publisher, to keep its states in order
        self.changes: list[SignalChange] = []
        self.unit_commands: list[Show] = []
        self.reset()

    def begin(self, sends: Sequence[Send], inception_ns: int) -> None:
        self._on_signals = [each for each in sends if each.on]
        for send in (each for each in sends if not each.on):
            self._start(send, inception_ns)

    def reset(self) -> None:
        self._on_signals = []
        self._due: list[tuple[int, int, str, float]] = []
        for name, each in self._inputs.items():
            self._at(0, name, each.idle)

    def step(self, now_ns: int, frames: Frames, messages: Sequence[object] = ()) -> Output:
        for change in (each for each in messages if isinstance(each, SignalChange) and each.good):
            for send in (each for each in self._on_signals if each.on == change.signal):
                if change.on:
                    self._start(send, change.time_ns)
                elif send.duration_ns is None:  # it follows the signal
                    self._at(
                        change.time_ns + send.delay_ns, send.input, self._inputs[send.input].idle
                    )
        self.changes, self.unit_commands = [], []
        while self._due and self._due[0][0] <= now_ns:
            release_ns, _, name, value = heapq.heappop(self._due)
            self._send(name, value, max(release_ns + self._lead_ns(name), now_ns), now_ns)
        sent = [
            publisher.poll(max(now_ns, self._sent_ns[name]))
            for name, publisher in self._publishers.items()
            if publisher.due_ns <= max(now_ns, self._sent_ns[name])
        ]
        due_ns = min((each.due_ns for each in self._publishers.values()), default=NEVER)
        return Output(min(due_ns, self._due[0][0]) if self._due else due_ns, sent)

    def _start(self, send: Send, origin_ns: int) -> None:
        self._at(origin_ns + send.delay_ns, send.input, send.value)
        if send.duration_ns is not None:
            end_ns = origin_ns + send.delay_ns + send.duration_ns
            self._at(end_ns, send.input, self._inputs[send.input].idle)

    def _at(self, time_ns: int, name: str, value: float) -> None:
        heapq.heappush(self._due, (time_ns - self._lead_ns(name), next(self._order), name, value))

    def _lead_ns(self, name: str) -> int:
        return _AHEAD_NS + COMMAND_DELAY_NS * (self._inputs[name].publisher not in self._publishers)

    def _send(self, name: str, value: float, time_ns: int, now_ns: int) -> None:
        sender, _, idle = self._inputs[name]
        publisher = self._publishers.get(sender)
        earliest_ns = now_ns + (0 if publisher else COMMAND_DELAY_NS)
        time_ns = self._sent_ns[sender] = max(time_ns, earliest_ns, self._sent_ns.get(sender, 0))
        if publisher:
            publisher.set(time_ns, {name: Signal(value)})
        else:
            self.unit_commands.append(Show(sender, name, Signal(value), time_ns))
        self.changes.append(SignalChange(time_ns, name, value != idle, True))
