"""Time as protection knows it: a count of samples."""

from collections.abc import Callable

NEVER = 1 << 62


class SampleClock:
    """Runs each action at its exact sample, however the samples were batched."""

    def __init__(self, rate_hz: int, frequency_hz: float) -> None:
        self.index = 0  # of the next sample
        self.next_action = NEVER
        self._rate_hz = rate_hz
        self._frequency_hz = frequency_hz
        self._actions: dict[Callable[[], None], int] = {}

    def cycles(self, count: float) -> int:
        return round(count * self._rate_hz / self._frequency_hz)

    def seconds(self, count: float) -> int:
        return round(count * self._rate_hz)

    def after(self, samples: int, action: Callable[[], None]) -> None:
        """Start the action's timer, or start it again."""
        self._actions[action] = self.index + max(samples, 1)
        self.next_action = min(self._actions.values())

    def cancel(self, action: Callable[[], None]) -> bool:
        """Stop the action's timer, and say whether it was running."""
        was_running = self._actions.pop(action, None) is not None
        self.next_action = min(self._actions.values(), default=NEVER)
        return was_running

    def run_due(self) -> None:
        while self.next_action <= self.index:
            action = min(self._actions, key=self._actions.__getitem__)
            self.cancel(action)
            action()
