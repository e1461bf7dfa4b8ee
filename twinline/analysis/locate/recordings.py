"""The files of one line end, read into the waveforms of its bays."""

import itertools
import os
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from faultrecords.channels.bay import BayChannels, select_parallel_bay
from faultrecords.channels.overrides import parse_overrides
from faultrecords.errors import RecordError
from faultrecords.reading import wave_companion
from faultrecords.record import Record
from faultrecords.relay_report import RelayReport
from linemath.events.recording import EndRecordings, Recording
from linemath.finding import Finding
from linemath.network import Network, Terminal
from linemath.waves.fronts import LEAST_RATE_HZ
from twinline.analysis.locate.bays import (
    also_holds,
    further_terminal,
    line_in_register,
    local_terminal,
    recorder_of,
)
from twinline.errors import TwinlineError
from twinline.files.line import LineFile, read_line
from twinline.files.records.bays import recording_of, select_channels
from twinline.files.records.storage import RecordSource, open_record
from twinline.files.register import check_settings
from twinline.files.schema.recorders import RecorderIdentity

_FEWEST_CYCLES = 2.5


@dataclass(frozen=True)
class EndFiles:
    """What a user gives for one end. Channel maps are in the command line's one-line form."""

    record: RecordSource
    channels: str | None = None
    parallel: Sequence[RecordSource] = ()
    parallel_channels: Sequence[str] = ()
    wave: RecordSource | None = None
    is_tap: bool = False


class LineRecordings(NamedTuple):
    line: LineFile
    ends: list[EndRecordings]  # the local one, and perhaps others
    warnings: list[Finding]  # of which bays the records are of
    relays: dict[Terminal, RelayReport]


def read_ends(
    line: str | Path,
    files: Sequence[EndFiles],
    needs: Collection[str],
    end: str | None = None,
    circuit: int | None = None,
) -> LineRecordings:
    """Read the line and each end's records.

    `line` may be a folder of line files. `needs` are the keys that it must give, unless the record
    has only travelling waves.
    """
    records = [open_record(each.record) for each in files]
    first = records[0]
    coupled = any(each.parallel or each.parallel_channels for each in files) or circuit == 2
    own = read_line(
        line_in_register(Path(line), first) if os.path.isdir(line) else line,
        needs=() if has_only_waves(first) else needs,
        frequency_hz=first.frequency_hz or None,
        parallel=coupled,
    )
    local, warnings = local_terminal(own, records, end, circuit)
    ends, relays = [], dict[Terminal, RelayReport]()
    bays = [local]
    for given, record in zip(files[1:], records[1:], strict=True):
        bays.append(further_terminal(own, bays, record, given.is_tap))
    for bay, given, record in zip(bays, files, records, strict=True):
        ends.append(_read_end(own, bay, _with_channels(own, bay, given, record), record))
        warnings += check_settings(own, bay, record)
        relays |= {bay: record.relay} if record.relay else {}
    for one, other in itertools.combinations(ends, 2):
        remedy = "ends. Give the far end's own record, or name its channels with --remote-channels."
        _refuse_the_same(one.power or one.wave, other.power or other.wave, remedy)
    return LineRecordings(own, ends, warnings, relays)


def has_only_waves(record: Record) -> bool:
    fast = len(record.time_s) > 0.99 * LEAST_RATE_HZ * record.duration_s
    return fast and (record.duration_s < 0.04 or len(record.analog) < 6)


def recorder_channels(line: LineFile, recorder: RecorderIdentity, record: Record) -> str | None:
    """A recorder's channel map. For a wave record that it does not fit, only its polarity."""
    if recorder.channels and has_only_waves(record):
        try:
            select_channels(line.network, recorder.terminal, record, recorder.channels)
        except RecordError:
            return _polarity(recorder.channels)
    return recorder.channels


def _with_channels(line: LineFile, terminal: Terminal, files: EndFiles, record: Record) -> EndFiles:
    recorder = recorder_of(line, terminal, record, chosen=bool(files.channels))
    return replace(files, channels=files.channels or recorder_channels(line, recorder, record))


def _polarity(channels: str | None) -> str | None:
    return "polarity=reversed" if parse_overrides(channels).reversed else None


def _read_end(line: LineFile, terminal: Terminal, files: EndFiles, record: Record) -> EndRecordings:
    """`record` is `files.record`, already open."""
    network = line.network
    bay = select_channels(network, terminal, record, files.channels)
    own = recording_of(record, bay)
    cycles = own.waveforms.duration_s * bay.frequency_hz
    if own.shows_waves and (bay.volts is None or cycles < _FEWEST_CYCLES):
        return EndRecordings(terminal, None, own)
    if bay.volts is None:
        why = " ".join(text for code, text in bay.findings if code == "phase_to_phase")
        raise TwinlineError(
            "no_voltages",
            f"{record.name}: no three channels are recognisably the phase voltages, and it is too "
            f"slow for travelling waves. {why or 'Name them, as in --channels v=VA,VB,VC.'}",
        )
    wave = own if own.shows_waves else None
    if wave_path := files.wave or wave_companion(Path(record.source)):
        wave = _read_wave(network, terminal, wave_path, files.channels)
    end = EndRecordings(terminal, own.for_phasors(bay.frequency_hz), wave)
    return replace(end, parallel=_read_parallel(line, terminal, files, record, bay))


def _read_wave(
    network: Network, terminal: Terminal, path: RecordSource, channels: str | None
) -> Recording:
    record = open_record(path)
    # The other record's channel names are not this one's, but the CTs are the same.
    wave = recording_of(record, select_channels(network, terminal, record, _polarity(channels)))
    if not wave.shows_waves:
        raise too_slow_for_waves(wave)
    return wave


def too_slow_for_waves(recording: Recording) -> TwinlineError:
    return TwinlineError(
        "rate_too_low",
        f"{recording.name}: {recording.waveforms.rate_hz:g} samples a second cannot show "
        f"travelling waves. Use a record of at least {LEAST_RATE_HZ / 1e3:g} kHz.",
    )


def _read_parallel(
    line: LineFile, terminal: Terminal, files: EndFiles, own_record: Record, own: BayChannels
) -> dict[int, Recording]:
    """Records and channel maps go to the other circuits in the order of their numbers.

    A map without a record picks its channels from the end's own record.
    """
    network = line.network
    others = [each.circuit for each in network.neighbours(terminal)]
    others += [each for each in network.coupled_to(terminal.circuit) if each not in others]
    if (given := max(len(files.parallel), len(files.parallel_channels))) > len(others):
        raise TwinlineError(
            "too_many_parallel",
            f"{given} parallel record(s) are given for {terminal.name}, but the line file couples "
            f"{len(others)} circuit(s) to it. Check its parallel_state, or leave the record out.",
        )
    found = {}
    for index, circuit in enumerate(others):
        channels = files.parallel_channels[index] if index < len(files.parallel_channels) else None
        record, beside = own_record, Terminal(terminal.bus, circuit)
        if index < len(files.parallel):
            record = open_record(files.parallel[index])
            channels = channels or recorder_of(line, beside, record).channels
        channels = channels or also_holds(line, beside, record)
        bay: BayChannels | None
        if index < len(files.parallel) or channels:
            bay = select_channels(network, beside, record, channels, parallel=True)
        else:
            overrides = parse_overrides(files.channels)
            bay = select_parallel_bay(own_record, own, circuit, overrides, terminal.bus)
        if bay:
            other = recording_of(record, bay)
            remedy = (
                "circuits. Give the parallel circuit's own record, or name its channels, as in "
                "--parallel-channels i=IA2,IB2,IC2."
            )
            _refuse_the_same(other, recording_of(own_record, own), remedy)
            found[circuit] = other.for_phasors(bay.frequency_hz)
    return found


def _refuse_the_same(one: Recording | None, other: Recording | None, remedy: str) -> None:
    assert one and other
    if (one.name, one.channels) == (other.name, other.channels) and np.array_equal(
        one.waveforms.amperes, other.waveforms.amperes, equal_nan=True
    ):
        raise TwinlineError(
            "same_bay", f"{one.name}: the same channels are given for both {remedy}"
        )
