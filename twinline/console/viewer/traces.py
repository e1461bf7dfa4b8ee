"""The samples that the page draws, on one time base that counts from the inception."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from faultrecords.channels.bay import select_bay
from faultrecords.channels.overrides import parse_overrides
from faultrecords.record import Record
from linemath.events.alignment import lead_s
from linemath.events.recording import Recording
from linemath.network import Terminal
from linemath.signals.sliding import sliding_phasors
from twinline.analysis.locate.recordings import has_only_waves
from twinline.console.viewer.analysis import Analysis, OpenRecord
from twinline.errors import TwinlineError, user_errors
from twinline.files.records.bays import recording_of

WINDOWS_PER_CYCLE = 32
_MOST_SAMPLES = 2_000_000  # of a channel. Beyond them, each stretch is sent as its two extremes.


class BayTrace(NamedTuple):
    bay: Terminal
    recording: Recording
    frequency_hz: float
    start_s: float
    aligned: bool  # by its samples, and not only by its clock

    def encoded(self) -> bytes:
        """Little-endian float32: the number of windows, the first one's end and their step in ms;
        then the six channels' samples; then the real and imaginary parts of their phasors."""
        waveforms, hz = self.recording.waveforms, self.frequency_hz
        sliding = sliding_phasors(waveforms, hz, WINDOWS_PER_CYCLE)
        phasors = np.vstack([sliding.volts, sliding.amperes]) * np.exp(
            -2j * np.pi * hz * self.start_s
        )
        head = [
            phasors.shape[1],
            1e3 * (self.start_s + sliding.length_s),
            1e3 / hz / WINDOWS_PER_CYCLE,
        ]
        parts = (head, waveforms.volts, waveforms.amperes, phasors.real, phasors.imag)
        return b"".join(np.asarray(each, "<f4").tobytes() for each in parts)


def bay_traces(analysis: Analysis) -> list[BayTrace]:
    """A bay that the location has not timed is placed by its clock."""
    located, starts_s = analysis.located, {}
    if located:
        found = {bay: each for end in located.ends for bay, each in end.by_bay().items()}
        window = located.result.window
        hz = window.frequency_hz if window else located.result.network.frequency_hz
        chosen = [(bay, each, hz) for bay, each in found.items()]
        starts_s = {each.bay: each.recorded_s[0] for each in located.result.story.bays}
        if (fault := located.event.fault) and window:
            starts_s |= {
                b.name: e.start_s - window.inception_s for b, e in fault.alignments.items()
            }
    else:
        chosen = [each for record in analysis.records for each in _unlocated(analysis, record)]
    if not chosen:
        return []
    first_bay, first, _ = chosen[0]
    record = next(
        (e.record for e in analysis.records if e.record and e.record.name == first.name), None
    )
    zero_s = starts_s.get(
        first_bay.name, (first.start_ns - record.trigger_ns) * 1e-9 if record else 0
    )
    return [
        BayTrace(
            bay,
            each,
            hz,
            starts_s.get(bay.name, zero_s + _lead_s(first, each)),
            bay.name in starts_s,
        )
        for bay, each, hz in sorted(chosen, key=lambda each: each[0].circuit != first_bay.circuit)
    ]


def _lead_s(first: Recording, other: Recording) -> float:
    """Zero if the clocks keep the two apart, since then they are of no use."""
    lead = lead_s(first, other)
    return lead if -other.waveforms.duration_s < lead < first.waveforms.duration_s else 0.0


def _unlocated(
    analysis: Analysis, opened: OpenRecord
) -> Iterator[tuple[Terminal, Recording, float]]:
    if opened.record and opened.bay and not has_only_waves(opened.record):
        known_hz = analysis.line.network.frequency_hz if analysis.line else None
        try:
            with user_errors():
                overrides = parse_overrides(opened.channels)
                bay = select_bay(opened.record, overrides, frequency_hz=known_hz)
        except TwinlineError as error:  # its channels can still be shown as they are stored
            analysis.notices += [error.message] * (error.message != analysis.error)
        else:
            recording = recording_of(opened.record, bay).thinned(bay.frequency_hz)
            yield opened.bay, recording, bay.frequency_hz


def record_start_s(record: Record, traces: list[BayTrace]) -> float:
    """Where its first sample lies: by its own bay, or a bay of its station, or its trigger."""
    for trace in sorted(traces, key=lambda each: each.recording.name != record.name):
        lead = (record.start_ns - trace.recording.start_ns) * 1e-9
        if (
            trace.recording.station == record.station
            and abs(lead) < trace.recording.waveforms.duration_s
        ):
            return trace.start_s + lead
    return (record.start_ns - record.trigger_ns) * 1e-9


def encoded_channel(record: Record, index: int, start_s: float) -> bytes:
    """Little-endian float64: the times in ms, and then the values as they are stored."""
    time_ms, values = 1e3 * (record.time_s + start_s), record.analog[index].values
    if (block := 2 * len(values) // _MOST_SAMPLES) > 2:
        blocks = values[: len(values) // block * block].reshape(-1, block)
        values = np.column_stack([blocks.min(axis=1), blocks.max(axis=1)]).ravel()
        time_ms = np.repeat(time_ms[: blocks.size : block], 2)
    return np.array([time_ms, values], "<f8").tobytes()
