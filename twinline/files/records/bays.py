"""One bay of a record, as the waveforms that the mathematics takes."""

from functools import partial

import numpy as np

from faultrecords.channels.bay import BayChannels, select_bay
from faultrecords.channels.overrides import parse_overrides
from faultrecords.channels.status import status_changes
from faultrecords.record import Record
from linemath.events.recording import Recording
from linemath.finding import Finding
from linemath.network import Network, Terminal
from linemath.signals.filtered import of_cosine_filter
from linemath.signals.waveforms import Waveforms
from linemath.waves.fronts import LEAST_RATE_HZ
from twinline.errors import TwinlineError

_CLOCK_FINDINGS = ("clock_failed", "clock_unlocked")  # they matter only for travelling waves


def select_channels(
    network: Network,
    terminal: Terminal,
    record: Record,
    channels: str | None,
    parallel: bool = False,
) -> BayChannels:
    bay = select_bay(
        record,
        parse_overrides(channels),
        nominal_v=network.nominal_v(terminal.bus) or None,
        frequency_hz=network.frequency_hz,
        circuit=terminal.circuit,
        bus=terminal.bus,
        residual_will_do=parallel,
    )
    if abs(bay.frequency_hz / network.frequency_hz - 1) > 0.1:
        raise TwinlineError(
            "frequency_differs",
            f"{record.name}: is of a {bay.frequency_hz:g} Hz system, and the line file is for "
            f"{network.frequency_hz:g} Hz. Correct frequency_hz, or give the record's with hz=.",
        )
    return bay


def recording_of(record: Record, bay: BayChannels) -> Recording:
    amperes = np.tile(bay.residual_a / 3, (3, 1)) if bay.amperes is None else bay.amperes
    volts = np.zeros_like(amperes) if bay.volts is None else bay.volts
    waveforms = Waveforms(bay.rate_hz, volts, amperes)
    return Recording(
        bay.name,
        of_cosine_filter(waveforms, bay.frequency_hz) if record.filtered else waveforms,
        bay.start_ns,
        bay.choice,
        record.station,
        record.clock_error_s,
        None if bay.smp_synch == 0 else (bay.name, bay.start_ns, bay.smp_synch),
        bay.questionable,
        bay.per_unit,
        tuple(
            Finding(code, message)
            for code, message in bay.findings
            if code not in _CLOCK_FINDINGS or round(bay.rate_hz) >= LEAST_RATE_HZ
        ),
        partial(status_changes, record, bay.choice, (bay.start_ns - record.start_ns) * 1e-9),
    )
