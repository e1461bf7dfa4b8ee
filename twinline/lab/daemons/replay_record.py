"""Send a COMTRADE record as a merging unit's Sampled Values."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from faultrecords.channels.bay import BayChannels, select_bay
from faultrecords.channels.overrides import parse_overrides
from linemath.finding import Finding
from linemath.network import Terminal
from merging_unit.commands import Fire
from merging_unit.device import MergingUnits
from merging_unit.events import PlayedEvent
from merging_unit.options import PlantOptions
from merging_unit.playback import SignalPlayer
from merging_unit.waveforms import RecordedSignals, band_limited
from processbus.device import Output
from processbus.events import Event
from processbus.frames import Frames
from processbus.streams import stream_id
from scl.config import UnitConfig
from scl.devices.unit import unit_config
from scl.reading.document import read_scl
from scl.stations import calero_scd
from twinline.errors import TwinlineError
from twinline.files.records.storage import open_waveforms
from twinline.lab.daemons.replayed import Replayed
from twinline.lab.daemons.synchronism import ClockWatch, on_this_host
from twinline.lab.daemons.units import senders_of_samples
from twinline.runtime.process.daemon import run_daemon
from twinline.runtime.reporting.event_json import EventJson
from twinline.runtime.reporting.reporter import Reporting
from twinline.runtime.wire.safety import Access, AddressCheck, Claim, need_arming

DEFAULT_UNIT = "MU_S1"
_BAY = Terminal("S", 1)  # a record is of one bay, and which does not matter
_LEAD_BOUNDS_S = (0.1, 3600.0)


def replay_record(
    path: str | Path,
    access: Access,
    show: Callable[[EventJson], None],
    scd: str | Path | None,
    unit: str | None,
    channels: str | None,
    lead_s: float,
    smp_synch: int | None,
) -> Replayed:
    """The record's first cycle is repeated for `lead_s`, so that a relay settles on load.

    Without `scd` the stream is the shipped station's, at 80 samples in the record's cycle.
    """
    if not _LEAD_BOUNDS_S[0] <= lead_s <= _LEAD_BOUNDS_S[1]:
        raise TwinlineError(
            "bad_lead", "--lead-s is {:g}. Give {:g} to {:g} s.".format(lead_s, *_LEAD_BOUNDS_S)
        )
    bay = select_bay(open_waveforms(path), parse_overrides(channels))
    config = _configure(scd, unit, bay.frequency_hz)
    options, notices = on_this_host(PlantOptions(), smp_synch)
    notices += _record_notices(bay)
    source = SignalPlayer.of_recording(bay.frequency_hz, recording_of(bay, _BAY, config))
    samples_only = replace(config, bindings=(), publications=())
    player = _Player(source, [samples_only], options, simulate=access.simulate)
    player.lead_ns = round(lead_s * 1e9)
    need_arming(access)
    with AddressCheck(access, map(Claim.of, player.published)) as address_check:
        counts, notices = run_daemon(
            [player],
            address_check,
            Reporting(show),
            notices,
            is_last=player.note_end,
            watch=ClockWatch() if smp_synch is None else None,
        )
    streams = [stream_id(stream) for stream in player.published]
    return Replayed("comtrade", streams, counts, player.played, notices, bay.choice)


class _Player(MergingUnits):
    """Fires itself, `lead_ns` after its first step."""

    lead_ns = 0
    played = False
    _fires_next = False  # not in the step that only warms it up

    def warm_up(self) -> None:
        super().warm_up()
        self._fires_next = True

    def step(self, now_ns: int, frames: Frames, messages: Sequence[object] = ()) -> Output:
        if self._fires_next:
            self._fires_next = False
            messages = [*messages, Fire(not_before_ns=now_ns + self.lead_ns)]
        return super().step(now_ns, frames, messages)

    def note_end(self, event: Event) -> bool:
        self.played |= isinstance(event, PlayedEvent)
        return self.played


def _configure(scd: str | Path | None, unit: str | None, frequency_hz: float) -> UnitConfig:
    if scd is None:
        shipped = unit_config(read_scl(calero_scd()), unit or DEFAULT_UNIT, _BAY)
        (output,) = shipped.samples
        stream = replace(output.stream, rate_hz=round(output.stream.smp_rate * frequency_hz))
        return replace(shipped, samples=(replace(output, stream=stream),))
    document = read_scl(scd)
    senders = senders_of_samples(document)
    if unit is None and len(senders) != 1 and DEFAULT_UNIT not in senders:
        raise TwinlineError(
            "no_unit",
            f"{document.name}: say whose stream to send. Give --unit with one of: "
            f"{', '.join(senders) or 'none sends samples'}.",
        )
    name = unit or (senders[0] if len(senders) == 1 else DEFAULT_UNIT)
    return unit_config(document, name, _BAY, frequency_hz)


def recording_of(bay: BayChannels, terminal: Terminal, unit: UnitConfig) -> RecordedSignals:
    """Filtered for the slowest of the unit's streams."""
    assert bay.amperes is not None  # only a parallel bay may lack them
    volts = np.zeros_like(bay.amperes) if bay.volts is None else bay.volts
    recording = RecordedSignals({terminal: np.vstack([volts, bay.amperes]).T}, bay.rate_hz)
    rates_hz = (output.stream.rate_hz for output in unit.samples)
    return band_limited(recording, min(rates_hz, default=bay.rate_hz))


def _record_notices(bay: BayChannels) -> list[Finding]:
    notices = [
        Finding("channels", f"{bay.describe()}."),
        *(Finding(*each) for each in bay.findings),
    ]
    if bay.volts is None:
        message = f"{bay.name} has no phase voltages, so zeros are sent in their place."
        notices.append(Finding("no_voltages", message))
    return notices
