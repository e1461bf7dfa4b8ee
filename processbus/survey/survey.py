"""Statistics of all the SV and GOOSE in some traffic, in memory that does not grow with it."""

from collections import deque
from collections.abc import Iterator, Sequence

import numpy as np

from processbus.codec.goose import GooseFrame, decode_goose
from processbus.codec.link import SV_TYPE, VLAN_TYPE, split_frame
from processbus.codec.parser import Ints
from processbus.codec.sv import SvFrame, decode_sv
from processbus.errors import ProcessBusError
from processbus.frames import NO_TCI, TCI, Frames
from processbus.streams import Stream
from processbus.survey import tally as t
from processbus.survey.count_frames import count_frames
from processbus.survey.describe import describe_goose, describe_sv
from processbus.survey.findings import clashes, differences, stream_findings
from processbus.survey.streams import SeenStream
from processbus.survey.summary import CaptureSummary, GooseEvent

EVENTS_KEPT = 500  # from the start, and as many from the end
_NOWHERE = np.empty((0, 5), np.int64)


class Survey:
    def __init__(self, expected: Sequence[Stream] = ()) -> None:
        """With the streams of an SCD as `expected`, the findings say how the traffic differs."""
        self._expected = expected
        self._tally = t.new_tally()
        self._frames = 0
        self._first_frames: list[SvFrame | GooseFrame] = []
        self._first_error = ""
        self._event_rows = np.empty(0, np.int64)
        self._event_count = 0
        self._early_events: list[tuple[int, bytes]] = []
        self._late_events: deque[tuple[int, bytes]] = deque(maxlen=EVENTS_KEPT)

    def add(self, frames: Frames, placed: Ints = _NOWHERE) -> int:
        """Count a batch. `placed` is as for `count_frames`; gives the number of its rows filled."""
        buffer, table = frames
        if len(table) > len(self._event_rows):
            self._event_rows = np.empty(2 * len(table), np.int64)
        events = count_frames(buffer, table, self._event_rows, placed, *self._tally)
        totals = self._tally.totals.tolist()
        for stream in range(len(self._first_frames), totals[t.STREAM_COUNT]):
            self._first_frames.append(_decode(frames, self._tally.streams[stream, t.FIRST_FRAME]))
        if totals[t.UNDECODABLE] and not self._first_error:
            row = totals[t.FIRST_UNDECODABLE]
            try:
                _decode(frames, row)
            except ProcessBusError as error:
                self._first_error = f"The first is frame {self._frames + row + 1}, a {error}."
        if events:
            self._keep_events(frames, self._event_rows[:events])
        self._frames += len(table)
        return int(totals[t.PLACED])

    def channels(self, stream: int) -> int:
        """How many of a stream's channels are surveyed."""
        return int(self._tally.streams[stream, t.CHANNELS])

    def streams(self) -> list[SeenStream]:
        rows = self._tally.streams[: len(self._first_frames)].tolist()
        return [
            describe_sv(row, first, self._tally, self._expected)
            if isinstance(first, SvFrame)
            else describe_goose(row, first)
            for row, first in zip(rows, self._first_frames, strict=True)
        ]

    def result(self) -> CaptureSummary:
        streams = self.streams()
        kept = [*self._early_events, *self._late_events]
        return CaptureSummary(
            frames=self._frames,
            other_frames=int(self._tally.totals[t.OTHER]),
            undecodable=int(self._tally.totals[t.UNDECODABLE]),
            streams=tuple(streams),
            events=tuple(GooseEvent(stamp_ns, decode_goose(frame)) for stamp_ns, frame in kept),
            events_left_out=self._event_count - len(kept),
            findings=tuple(self._findings(streams)),
        )

    def _keep_events(self, frames: Frames, rows: Ints) -> None:
        self._event_count += len(rows)
        room = EVENTS_KEPT - len(self._early_events)
        buffer, table = frames
        self._early_events += Frames(buffer, table[rows[:room]]).stamped()
        self._late_events += Frames(buffer, table[rows[room:][-EVENTS_KEPT:]]).stamped()

    def _findings(self, streams: Sequence[SeenStream]) -> Iterator[tuple[str, str]]:
        totals = self._tally.totals
        if totals[t.UNDECODABLE]:
            message = f"SV or GOOSE frames cannot be decoded ({totals[t.UNDECODABLE]})."
            yield ("undecodable", f"{message} {self._first_error}")
        if totals[t.UNTRACKED]:
            yield (
                "too_many_streams",
                f"{totals[t.UNTRACKED]} frames belong to streams past the limit of {t.MAX_STREAMS} "
                f"({t.MAX_SV_STREAMS} of SV). Filter the capture by address.",
            )
        if not streams:
            message = "No SV or GOOSE was seen. Check the port, its VLANs and any capture filter."
            yield ("no_streams", message)
        if self._expected:
            yield from differences(streams, self._expected)
        yield from clashes(streams)
        for seen in streams:
            yield from stream_findings(seen)


def _decode(frames: Frames, row: int) -> SvFrame | GooseFrame:
    frame, tci = frames.frame(row), int(frames.table[row, TCI])
    if tci != NO_TCI:
        frame = frame[:12] + VLAN_TYPE.to_bytes(2) + tci.to_bytes(2) + frame[12:]
    return decode_sv(frame) if split_frame(frame)[1] == SV_TYPE else decode_goose(frame)
