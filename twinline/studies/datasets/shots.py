"""One shot of a data set: its labels, and its samples cut to the set's length."""

import math
import zlib
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from linemath.network import RealArray
from linemath.paths import distance_m
from twinline.errors import TwinlineError
from twinline.files.output.results import Json
from twinline.files.scenario import Scenario
from twinline.studies.closed_loop import blank_shot, row_of
from twinline.studies.datasets.layout import CHANNELS, SAMPLE_TYPE, DatasetLayout
from twinline.studies.model import SAMPLES, Case


class _Recording(NamedTuple):
    samples: RealArray  # [channel, sample]
    inception: float  # in samples from the first


def take(layout: DatasetLayout, case: Case) -> Json:
    scenario, lead = layout.scenario.varied(case), layout.lead(case)
    run = _with_relays if layout.table.relays else _plant_alone
    row, recordings = run(scenario, layout, lead)
    samples = np.full(layout.shape, np.nan, SAMPLE_TYPE)  # stays so for a bay that this shot lacks
    early = []
    for own, bay in zip(samples, layout.bays, strict=True):
        if recording := recordings.get(bay):
            first = math.ceil(recording.inception - 1e-6) - lead
            cut = recording.samples[: len(CHANNELS), max(first, 0) : first + layout.samples]
            if cut.shape != own.shape:
                raise TwinlineError("short_record", f"{bay} recorded only a part of the shot.")
            own[:] = cut
            early.append(recording.inception - first)
    content = samples.tobytes()
    return row | {
        "inception_sample": lead,
        "inception_s": round(early[0] / layout.rate_hz, 9) if early else None,
        "bays": _bay_labels(scenario, dict(zip(layout.bays, samples, strict=True))),
        "crc32": zlib.crc32(content),
        SAMPLES: content,
    }


def blank(layout: DatasetLayout, case: Case) -> Json:
    row = blank_shot(layout.scenario, case)
    bays = {bay: {"distance_km": None, "peak_a": None} for bay in layout.bays}
    labels = {"inception_sample": None, "inception_s": None, "bays": bays, "crc32": None}
    return (row if layout.table.relays else _without_relays(row)) | labels


def _plant_alone(
    scenario: Scenario, layout: DatasetLayout, lead: int
) -> tuple[Json, dict[str, _Recording]]:
    from merging_unit.open_loop import simulate
    from twinline.lab.shot.result import blank_shot_json

    rate_hz = layout.rate_hz
    simulated = simulate(
        scenario.network,
        scenario.faults,
        scenario.plant,
        prefault_s=lead / rate_hz,
        duration_s=(layout.samples - lead + 1) / rate_hz,
        rate_hz=rate_hz,
    )
    inception = simulated.inception_s * rate_hz
    recordings = {bay.name: _Recording(own.T, inception) for bay, own in simulated.samples.items()}
    return _without_relays(blank_shot_json(scenario)), recordings


def _with_relays(
    scenario: Scenario, layout: DatasetLayout, lead: int
) -> tuple[Json, dict[str, _Recording]]:
    from twinline.lab.shot.virtual import run_virtual

    # With a cycle to spare, for samples that are still on their way.
    recorded_s = (layout.samples - lead) / layout.rate_hz + 1 / layout.frequency_hz
    shot = run_virtual(scenario, keep_frames=True, recorded_ns=round(recorded_s * 1e9))
    if not (records := shot.records).keys() >= {relay.name for relay in shot.station.relays}:
        raise TwinlineError("no_record", "A relay made no record of the shot.")
    return row_of(shot), {
        name: _Recording(
            np.array([channel.values for channel in record.analog]),
            (shot.inception_ns - record.start_ns) * layout.rate_hz / 1e9,
        )
        for name, record in records.items()
    }


def _without_relays(shot: Json) -> Json:
    return {"schema": 1, "mode": "plant", "fault": shot["fault"], "faults": shot["faults"]}


def _bay_labels(scenario: Scenario, samples: Mapping[str, RealArray]) -> Json:
    """How far from each bay the first fault on its own circuit lies, and its highest current."""
    network, labels = scenario.network, {}
    terminals = {each.name: each for each in network.terminals}
    for bay, own in samples.items():
        places = (
            f.place
            for f in scenario.faults
            if bay in terminals and f.circuit == terminals[bay].circuit
        )
        place, peak_a = next(places, None), float(np.fmax.reduce(np.abs(own[3:]), axis=None))
        labels[bay] = {
            "distance_km": place and round(distance_m(network, terminals[bay], place) / 1e3, 6),
            "peak_a": None if math.isnan(peak_a) else round(peak_a, 1),
        }
    return labels
