"""The records of several bays as their merging units would have sent them, on one time base."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from linemath.events.alignment import align, lead_s
from linemath.events.recording import Recording
from linemath.network import CircuitState, Network, RealArray, Terminal
from linemath.signals.components import TO_SEQUENCE
from linemath.signals.fitting import one_cycle
from linemath.signals.resampling import (
    low_pass_delay_s,
    low_passed,
    repeated,
    values_at,
    with_lead_in,
)
from linemath.signals.timing.inception import find_inceptions, measure_frequency
from linemath.signals.waveforms import Waveforms
from merging_unit.options import Instruments
from twinline.errors import TwinlineError

LEAD_S = 0.25  # of repeated load, for a relay to fill its filters and find the frequency
_ADDED_CYCLES = 3  # in front of each record, so that a short one can be aligned and timed
_FREQUENCY_CYCLES = 6
_UNBALANCED = 0.1  # of the positive sequence, and over 20 A
_SAME_RATE = 1.05  # a recorder that tracks the frequency is this near to its nominal rate


class RecordTimes(NamedTuple):
    """Where a bay's record lies, in seconds from the first sample of the streams."""

    first_s: float
    inception_s: float | None
    last_s: float


@dataclass(frozen=True, eq=False)
class Streams:
    samples: Mapping[Terminal, RealArray]  # [n, VA VB VC IA IB IC]
    times: Mapping[Terminal, RecordTimes]
    notes: tuple[str, ...]


def streams_of(network: Network, given: Mapping[Terminal, Recording], rate_hz: int) -> Streams:
    """The first record's samples fall on those of the streams."""
    hz = _frequency_hz(next(iter(given.values())), network.frequency_hz)
    notes, padded, added_s, inceptions_s = [], {}, {}, {}
    for bay, each in given.items():
        count = math.ceil(_ADDED_CYCLES * each.waveforms.rate_hz / hz)
        waveforms = with_lead_in(each.waveforms, count, hz)
        added_s[bay] = count / waveforms.rate_hz
        start_ns = each.start_ns - round(1e9 * added_s[bay])
        padded[bay] = replace(each, waveforms=waveforms, start_ns=start_ns, questionable=None)
        balanced = _begins_balanced(waveforms, hz)
        with each.named():
            found_s = find_inceptions(waveforms, hz, or_any=balanced)
        inceptions_s[bay] = [at_s for at_s in found_s if at_s > added_s[bay]]
        in_service = network.circuit(bay.circuit).state is CircuitState.IN_SERVICE
        if in_service and not balanced:
            notes.append(
                f"{each.name} does not begin with balanced load. Its first cycle is repeated for "
                f"{LEAD_S:g} s before it, so a trip may come sooner than it would have."
            )
    starts_s = _starts_s(network, padded, inceptions_s, notes)
    faults_s = {bay: starts_s[bay] + found[0] for bay, found in inceptions_s.items() if found}
    firsts_s = {bay: starts_s[bay] + added_s[bay] for bay in given}
    lasts_s = {bay: starts_s[bay] + each.waveforms.duration_s for bay, each in padded.items()}
    reference_s = next(iter(firsts_s.values()))
    lead_count = math.ceil((reference_s - min(firsts_s.values()) + LEAD_S) * rate_hz)
    origin_s = reference_s - lead_count / rate_hz
    time_s = origin_s + np.arange(int((max(lasts_s.values()) - origin_s) * rate_hz) + 2) / rate_hz

    # A faster record passes a merging unit's filter. Any other is delayed as much as that is.
    delays_s = {
        bay: low_pass_delay_s(each.waveforms.rate_hz, Instruments.anti_alias_hz)
        for bay, each in padded.items()
        if each.waveforms.rate_hz > _SAME_RATE * rate_hz
    }
    samples, times = {}, {}
    for bay, each in padded.items():
        waveforms = each.waveforms
        if bay in delays_s:
            waveforms = low_passed(waveforms, Instruments.anti_alias_hz)
        delay_s = max(delays_s.values(), default=0) - delays_s.get(bay, 0)
        samples[bay] = _sampled(waveforms, time_s - starts_s[bay] - delay_s, hz)
        fault_s = faults_s.get(bay, min(faults_s.values(), default=None))
        times[bay] = RecordTimes(
            firsts_s[bay] - origin_s,
            None if fault_s is None else fault_s - origin_s,
            lasts_s[bay] - origin_s,
        )
    return Streams(samples, times, tuple(notes))


def _begins_balanced(waveforms: Waveforms, frequency_hz: float) -> bool:
    first = one_cycle(waveforms, 1 / frequency_hz, frequency_hz).reshape(2, 3)
    sizes = abs(first @ TO_SEQUENCE.T)
    return bool((sizes[:, ::2].max(axis=1) <= np.maximum(_UNBALANCED * sizes[:, 1], (0, 20))).all())


def _sampled(waveforms: Waveforms, time_s: RealArray, frequency_hz: float) -> RealArray:
    """The lead-in's second cycle, by which a filter has settled, stands for all before it."""
    from_s = 1 / frequency_hz
    lead = int(time_s.searchsorted(from_s))
    before = repeated(waveforms, time_s[:lead], from_s, frequency_hz)
    within = values_at(waveforms, time_s[lead:].clip(max=waveforms.duration_s), frequency_hz)
    return np.hstack([before, within]).T


def _frequency_hz(recording: Recording, nominal_hz: float) -> float:
    waveforms = recording.waveforms
    _, first = waveforms.between(0, _FREQUENCY_CYCLES / nominal_hz)
    return measure_frequency(first[:3], waveforms.rate_hz, nominal_hz)


def _starts_s(
    network: Network,
    recordings: Mapping[Terminal, Recording],
    inceptions_s: Mapping[Terminal, list[float]],
    notes: list[str],
) -> dict[Terminal, float]:
    """Of each, from the first one's."""
    aligned = align(network, recordings, inceptions_s)
    starts_s = {bay: each.start_s for bay, each in aligned.items()}
    reference = next(iter(recordings.values()))
    for bay, each in recordings.items():
        if bay not in starts_s:
            starts_s[bay] = lead_s(reference, each)
            notes.append(f"{each.name} is placed by its clock alone, which nothing in it confirms.")
        if not -each.waveforms.duration_s < starts_s[bay] < reference.waveforms.duration_s:
            raise TwinlineError(
                "records_unaligned",
                f"{each.name}: shares neither a fault nor a span of time with {reference.name}. "
                "Give records of one event, or play each by itself.",
            )
    return starts_s
