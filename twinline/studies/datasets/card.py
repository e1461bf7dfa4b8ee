"""A data set's card: what it holds, how it was made, and what it cannot show."""

import hashlib
import json
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from textwrap import indent

import tomlkit

import twinline
from twinline.files.scenario import Scenario
from twinline.studies.datasets.layout import CHANNELS, SCHEMA, DatasetLayout
from twinline.studies.model import Row, Study, Table

_WITH_RELAYS = (
    "Each shot ran the plant, its merging units and the relays in closed loop, in virtual time. "
    "The samples are those that each bay's relay recorded, so they show the breakers opening. "
    "The `ieds.*` columns say what the relays did and found: they are answers, not the truth."
)
_PLANT_ALONE = (
    "Each shot ran the plant alone. There was no relay, so a fault burns to the last sample unless "
    "the scenario gives it a `duration_ms` or opens a breaker by `[[switching]]`."
)
_FORM = Path(__file__).with_suffix(".md")


def card_text(study: Study, layout: DatasetLayout, valid: Sequence[Row]) -> str:
    scenario, lead = layout.scenario, layout.table.lead_cycles
    swept = {key: f"each of {list(values)}" for key, values in scenario.cases.sweep.values.items()}
    varied = [f"{key}: {how}" for key, how in {**swept, **scenario.cases.drawn}.items()]
    plugins = [
        f"{Path(each.path).name}: SHA-256 {hashlib.sha256(each.source.encode()).hexdigest()}"
        for each in scenario.plugins or ()
    ]
    counts = ", ".join(f"{name} {count:,}" for name, count in fault_counts(valid).rows)
    return _FORM.read_text("utf-8").format(
        shots=len(study.cases),
        failed=len(study.cases) - len(valid),
        version=twinline.__version__,
        schema=SCHEMA,
        shape=[len(study.cases), *layout.shape],
        bays=", ".join(layout.bays),
        channels=" ".join(CHANNELS),
        rate_hz=layout.rate_hz,
        cycles=layout.table.cycles,
        frequency_hz=layout.frequency_hz,
        lead=lead if lead.start < lead.to else f"{lead.to:g}",
        counts=f"Valid shots by the type of their first fault: {counts or 'none'}.",
        mode=_WITH_RELAYS if layout.table.relays else _PLANT_ALONE,
        seed=scenario.plant.seed,
        varied=_verbatim("\n".join(varied) or "No key varies."),
        plugins=f"\nThese plug-ins ran:\n\n{_verbatim(chr(10).join(plugins))}\n" if plugins else "",
        scenario=_verbatim(scenario_text(scenario).rstrip()),
    )


def fault_counts(rows: Sequence[Row]) -> Table:
    counts = Counter(row["fault"]["type"] if row["fault"] else "no fault" for row in rows)
    return Table("Valid shots by their first fault", ["Type", "Shots"], sorted(counts.items()))


def scenario_text(scenario: Scenario) -> str:
    """The scenario as TOML: its file's text, or its data without the keys that are None."""
    if scenario.document.text:
        return scenario.document.text
    data = json.loads(
        json.dumps(scenario.document.data, default=str),
        object_hook=lambda table: {key: each for key, each in table.items() if each is not None},
    )
    return tomlkit.dumps(data)


def _verbatim(text: str) -> str:
    """An indented Markdown block, which no text can break out of, unlike a fenced one."""
    return indent(text, "    ")
