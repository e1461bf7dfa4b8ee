"""Read each record once, and keep the little that sorting it needs."""

import hashlib
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from faultrecords.channels.bay import OTHER_VOLTAGE, BayChannels
from faultrecords.errors import RecordError
from faultrecords.record import Record
from linemath.errors import LineMathError
from linemath.events.recording import Recording
from linemath.events.signature import NO_SIGNATURE, signature
from linemath.network import ComplexArray, Network, Terminal
from linemath.signals.fitting import one_cycle
from linemath.signals.timing.inception import find_inceptions
from linemath.signals.timing.window import FaultWindow, breaker_opened
from linemath.waves.fronts import first_front
from twinline.analysis.locate.recordings import has_only_waves, recorder_channels
from twinline.errors import TwinlineError, user_errors
from twinline.files.records.bays import recording_of, select_channels
from twinline.files.records.storage import open_record
from twinline.files.register import RecorderMatch, Register, check_settings, identity, read_register


class RegisterVersion(NamedTuple):
    """The register's path and version, from which each worker reads and caches it."""

    path: Path
    version: int


@dataclass(frozen=True, eq=False)
class BayRecord:
    """What one record holds of one bay."""

    path: Path
    line: Path
    terminal: Terminal
    recorder: str  # records with the same one share a clock, and none repeats another
    start_ns: int
    duration_s: float
    rate_hz: float
    event_s: float  # from its start: the inception or the first wave, or else the trigger
    exact: bool  # whether it is one of the first two
    has_phasors: bool  # of voltages too
    has_waves: bool
    filtered: bool
    signature: ComplexArray
    change_a: float = 0.0  # the largest that the fault made in a phase current
    opened: bool = False  # whether a pole opened after it

    @property
    def event_ns(self) -> int:
        return self.start_ns + round(self.event_s * 1e9)


class Surveyed(NamedTuple):
    """The bays that a record holds, or the reason why it matches none."""

    digest: bytes  # the same for its copies
    trigger_ns: int
    bays: tuple[BayRecord, ...]
    reason: str = ""


@lru_cache(maxsize=1)
def register_of(lines: RegisterVersion) -> Register:
    return read_register(lines.path)


def survey(lines: RegisterVersion, path: Path) -> Surveyed:
    record = open_record(path)
    digest = hashlib.blake2b(repr((record.station, record.device, record.start_ns)).encode())
    for channel in record.analog:
        digest.update(np.ascontiguousarray(channel.values).data)
    chosen, reasons = [], []
    for match in register_of(lines).matches(record):
        try:
            chosen.append((match, *_channels(match, record)))
        except TwinlineError as error:
            if error.code not in ("frequency_differs", "voltage_level", "other_line"):
                raise
            reasons.append(error.message)
    # Only different currents make one record that of several bays.
    currents = [bay.residual_a.tobytes() + str(bay.choice.get("IA")).encode() for *_, bay in chosen]
    uses = Counter(currents)
    bays = tuple(
        _bay_record(path, record, *each)
        for each, own in zip(chosen, currents, strict=True)
        if uses[own] == 1
    )
    if chosen and not bays:
        names = ", ".join(f"{t.recorder.terminal.name} of {t.line.name}" for t, *_ in chosen[:6])
        reasons = [f"It may be of any of {names}. Tell them apart in their [[recorder]] tables."]
    reasons.append(f"No line has a [[recorder]] with {identity(record)}.")
    return Surveyed(digest.digest()[:16], record.trigger_ns, bays, "" if bays else reasons[0])


@user_errors()
def _channels(match: RecorderMatch, record: Record) -> tuple[Network, BayChannels]:
    line, terminal = match.line.at_frequency(record.frequency_hz), match.recorder.terminal
    check_settings(line, terminal, record)
    channels = recorder_channels(line, match.recorder, record)
    try:
        bay = select_channels(line.network, terminal, record, channels)
    except RecordError as error:
        try:  # a parallel circuit may be dead, or recorded only as 3I0
            bay = select_channels(line.network, terminal, record, channels, parallel=True)
        except RecordError:
            raise error from None
        if not line.network.neighbours(terminal):
            raise
    if foreign := dict(bay.findings).get(OTHER_VOLTAGE):
        raise TwinlineError("other_line", foreign)
    return line.network, bay


def _bay_record(
    path: Path, record: Record, match: RecorderMatch, network: Network, bay: BayChannels
) -> BayRecord:
    recording, hz = recording_of(record, bay), network.frequency_hz
    waveforms = recording.waveforms
    only_waves = recording.shows_waves and (has_only_waves(record) or not recording.has_voltages)
    found = BayRecord(
        path,
        match.line.path,
        match.recorder.terminal,
        f"{identity(record)}, {record.filtered}, {only_waves}, {np.log(bay.rate_hz):.0f}",
        recording.start_ns,
        waveforms.duration_s,
        bay.rate_hz,
        event_s=(record.trigger_ns - recording.start_ns) * 1e-9,
        exact=False,
        has_phasors=recording.has_voltages and "IA" in bay.choice and not only_waves,
        has_waves=recording.shows_waves,
        filtered=record.filtered,
        signature=NO_SIGNATURE,
    )
    with suppress(LineMathError):  # locating it will say why
        if only_waves:
            return replace(found, event_s=first_front(waveforms).arrival_s, exact=True)
        slow = recording.for_phasors(hz)
        for inception_s in find_inceptions(slow.waveforms, hz)[:1]:
            found = _with_fault(found, slow, inception_s, hz)
            return replace(found, signature=signature(network, found.terminal, slow, inception_s))
    return found


def _with_fault(found: BayRecord, recording: Recording, inception_s: float, hz: float) -> BayRecord:
    waveforms = recording.waveforms
    before, during = (one_cycle(waveforms, inception_s + n / hz, hz)[3:] for n in (-0.1, 2))
    window = FaultWindow(inception_s, inception_s, inception_s, hz)
    return replace(
        found,
        event_s=inception_s,
        exact=True,
        change_a=float(abs(during - before).max()),
        opened=breaker_opened(waveforms, window, waveforms.duration_s),
    )
