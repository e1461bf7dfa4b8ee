"""What a replay did."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from linemath.finding import Finding
from twinline.runtime.wire.lateness import LATE_NS
from twinline.runtime.wire.sender import SendCounts


@dataclass(frozen=True)
class Replayed:
    kind: str  # "comtrade" or "capture"
    streams: Sequence[str]
    counts: SendCounts
    finished: bool  # false when it was interrupted
    notices: Sequence[Finding]
    channels: Mapping[str, str] = field(default_factory=dict)  # of a record, by their roles

    def to_json(self) -> dict[str, object]:
        return {
            "schema": 1,
            "kind": self.kind,
            "streams": list(self.streams),
            "channels": dict(self.channels),
            "finished": self.finished,
            "frames": self.counts.sent,
            "lost_frames": self.counts.lost,
            "late_frames": self.counts.late,
            "worst_lateness_ms": round(self.counts.worst_lateness_ns / 1e6, 3),
            "notices": [notice.to_json() for notice in self.notices],
        }

    def summary(self) -> str:
        sent, lost, late, worst_ns = self.counts
        return (
            f"{'Sent' if self.finished else 'Stopped after'} {sent} frames of "
            f"{', '.join(self.streams)}: {lost} could not be sent, {late} were over "
            f"{LATE_NS / 1e6:g} ms late, and the worst lateness was {worst_ns / 1e6:.2f} ms."
        )
