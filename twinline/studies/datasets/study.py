"""What a scenario's `[dataset]` adds to its study."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from twinline.files.scenario import Scenario
from twinline.studies.datasets.card import fault_counts
from twinline.studies.datasets.layout import layout_of
from twinline.studies.datasets.shots import blank, take
from twinline.studies.model import Study

_BATCH_BYTES = 2_000_000  # of the plant alone: about a fifth of a second's work


def keeping_waveforms(study: Study, scenario: Scenario, examples: Sequence[Scenario]) -> Study:
    if scenario.dataset is None:
        return study
    layout = layout_of(scenario, scenario.dataset, examples)
    study = replace(
        study, shoot=partial(take, layout), blank=partial(blank, layout), dataset=layout
    )
    if layout.table.relays:
        return study
    batch = min(max(_BATCH_BYTES // layout.shot_bytes, 1), 25)
    return replace(study, tabulate=lambda rows: [fault_counts(rows)], batch=batch)
