"""A story, as data. Its times count from the inception."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from linemath.finding import Finding

Span = tuple[float, float]


class Step(NamedTuple):
    time_s: float
    bay: str | None
    kind: Literal["fault", "start", "trip", "open", "close", "cleared", "wave"]
    label: str  # a word or two, for a chart
    text: str

    def to_json(self) -> dict[str, object]:
        rest = {"bay": self.bay, "kind": self.kind, "label": self.label, "text": self.text}
        return {"time_ms": _ms(self.time_s), **rest}


class BayTimeline(NamedTuple):
    bay: str
    recorded_s: Span
    dead_s: tuple[tuple[Span, ...], ...]  # for each phase, when it carries no current

    def to_json(self) -> dict[str, object]:
        dead = {
            p: [list(map(_ms, s)) for s in each] for p, each in zip("ABC", self.dead_s, strict=True)
        }
        return {
            "bay": self.bay,
            "recorded_ms": list(map(_ms, self.recorded_s)),
            "no_current_ms": dead,
        }


@dataclass(frozen=True)
class PlaybackStory:
    """What twinline's relay does on the same samples."""

    summary: tuple[str, ...]
    steps: tuple[Step, ...] = ()

    def to_json(self) -> dict[str, object]:
        return {"summary": list(self.summary), "timeline": [each.to_json() for each in self.steps]}


@dataclass(frozen=True)
class Story:
    summary: tuple[str, ...] = ()
    steps: tuple[Step, ...] = ()
    findings: tuple[Finding, ...] = ()  # what looks wrong
    bays: tuple[BayTimeline, ...] = ()
    playback: PlaybackStory | None = None  # None unless it was asked for

    def to_json(self) -> dict[str, object]:
        return {
            "summary": list(self.summary),
            "timeline": [each.to_json() for each in self.steps],
            "findings": [each.to_json() for each in self.findings],
            "bays": [each.to_json() for each in self.bays],
            "playback": self.playback and self.playback.to_json(),
        }


def _ms(seconds: float) -> float:
    return round(seconds * 1e3, 4)
