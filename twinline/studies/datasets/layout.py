"""The shape that every shot of a data set has."""

import importlib.util
import json
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from twinline.errors import TwinlineError
from twinline.files.scenario import Scenario
from twinline.files.schema.dataset import DatasetTable
from twinline.files.schema.draws import uniform
from twinline.files.syntax.documents import Refusal, suggest, under
from twinline.files.syntax.keys import normalised
from twinline.studies.model import Case

SCHEMA = 1
CHANNELS = ("VA", "VB", "VC", "IA", "IB", "IC")
UNITS = ("V", "V", "V", "A", "A", "A")
SAMPLE_TYPE = "<f4"
WAVEFORMS_FILE, LABELS_FILE, CARD_FILE = FILES = ("waveforms.h5", "labels.parquet", "card.md")


@dataclass(frozen=True)
class DatasetLayout:
    scenario: Scenario
    table: DatasetTable
    bays: tuple[str, ...]
    frequency_hz: float
    rate_hz: int

    @property
    def samples(self) -> int:
        return self._in_samples(self.table.cycles)

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.bays), len(CHANNELS), self.samples

    @property
    def shot_bytes(self) -> int:
        return 4 * len(self.bays) * len(CHANNELS) * self.samples

    def lead(self, case: Case) -> int:
        """The number of samples before the inception, drawn anew for each case."""
        share = uniform(self.scenario.plant.seed, "lead", json.dumps(case, sort_keys=True))
        return min(self._in_samples(self.table.lead_cycles.at(share)), self.samples - 1)

    def _in_samples(self, cycles: float) -> int:
        return round(cycles * self.rate_hz / self.frequency_hz)


def layout_key(scenario: Scenario) -> Hashable:
    """The properties of a scenario that `layout_of` depends on."""
    return scenario.network.terminals, _frequency_and_rate_hz(scenario), bool(scenario.impairments)


def layout_of(
    scenario: Scenario, table: DatasetTable, examples: Sequence[Scenario]
) -> DatasetLayout:
    """The layout that fits all of `examples`, which are one shot for each `layout_key`."""
    if not all(map(importlib.util.find_spec, ("h5py", "pyarrow"))):
        message = "A [dataset] needs h5py and pyarrow. Install them with: pip install h5py pyarrow"
        raise TwinlineError("no_h5py", message)
    with scenario.document.refusing(), under("dataset"):
        (frequency_hz, rate_hz), *others = dict.fromkeys(map(_frequency_and_rate_hz, examples))
        if others:
            raise Refusal(
                (),
                "has one length and one rate for all its shots, but these differ in frequency_hz "
                "or sample_profile. Make a set for each, or vary actual_frequency_hz.",
            )
        if table.relays:
            _check_relays_can_record(table, frequency_hz)
        elif scenario.plugins or any(each.impairments for each in examples):
            raise Refusal(
                "relays",
                "is false, so there is no relay for a plug-in and no stream for an [[impairment]]. "
                "Remove those, or make it true.",
            )
        return DatasetLayout(scenario, table, _bays(table, examples), frequency_hz, rate_hz)


def _frequency_and_rate_hz(scenario: Scenario) -> tuple[float, int]:
    from scl.building.unit import SAMPLING

    sampling, frequency_hz = SAMPLING[scenario.plant.profile], scenario.network.frequency_hz
    per_second = frequency_hz if sampling.smp_mod == "SmpPerPeriod" else 1
    return frequency_hz, round(sampling.smp_rate * per_second)


def _check_relays_can_record(table: DatasetTable, frequency_hz: float) -> None:
    from twinline.lab.shot.tracker import PREFAULT_NS, REMEMBERED_NS

    limits = (
        ("lead_cycles", table.lead_cycles.to, PREFAULT_NS),
        ("cycles", table.cycles, REMEMBERED_NS),
    )
    for key, cycles, most_ns in limits:
        if cycles > (most := int(most_ns * frequency_hz / 1e9) - 1):
            raise Refusal(
                key, f"is more than a relay records. Give {most} or less, or relays = false."
            )


def _bays(table: DatasetTable, examples: Sequence[Scenario]) -> tuple[str, ...]:
    networks = sorted((each.network for each in examples), key=lambda each: -len(each.terminals))
    known = {normalised(bay.name): bay.name for network in networks for bay in network.terminals}
    for name in (each for each in table.bays or () if normalised(each) not in known):
        raise Refusal("bays", f"names no bay of this line. {suggest(name, known.values())}")
    return tuple(known[name] for name in dict.fromkeys(map(normalised, table.bays or known)))
