"""LLN0.Health, from whether the relay is measuring and from the alarms that stand."""

from ied.outbox import Outbox
from processbus.events import AlarmEvent, RecoveredEvent
from processbus.wiring import Signal
from scl.signals import Health


class SelfSupervision:
    def __init__(self, outbox: Outbox) -> None:
        self._outbox = outbox
        self._standing: set[tuple[str, str | None]] = set()
        self._shown: Health | None = None

    def update(self, measuring: bool) -> None:
        """Call it at the end of each step that has events."""
        for event in self._outbox.events:
            if isinstance(event, AlarmEvent):
                self._standing.add((event.code, event.stream))
            elif isinstance(event, RecoveredEvent):
                self._standing.discard((event.code, event.stream))
        health = Health.ALARM if not measuring else Health.WARNING if self._standing else Health.OK
        if health is not self._shown:
            self._shown = health
            self._outbox.publish({"LLN0.Health": Signal(int(health))})
