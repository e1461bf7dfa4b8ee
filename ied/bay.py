"""What all the parts of one relay share."""

from dataclasses import dataclass

from ied.outbox import Outbox
from ied.protection.core import Protection
from ied.sampling.clock import SampleClock
from ied.sampling.history import Excerpt, SampleHistory
from processbus.subscribe.subscriber import Subscriber
from scl.config import IedConfig


@dataclass(frozen=True)
class Bay:
    config: IedConfig
    subscriber: Subscriber
    history: SampleHistory
    sampled_circuits: tuple[int, ...]  # the parallel circuits in the history, in its order
    clock: SampleClock
    protection: Protection
    outbox: Outbox

    def since(self, first_index: int) -> Excerpt:
        return self.history.excerpt(first_index, self.clock.index)
