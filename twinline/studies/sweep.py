"""A scenario's `[sweep]` and `[random]` as a study: a shot for every case."""

import json
import math
import random
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from pathlib import Path

from twinline.errors import TwinlineError, user_errors
from twinline.files.plugins import PluginPaths
from twinline.files.scenario import Scenario, ScenarioSource, load_scenario
from twinline.files.schema.draws import Cases
from twinline.studies.closed_loop import blank_shot, closed_loop_shot
from twinline.studies.datasets.layout import layout_key
from twinline.studies.datasets.study import keeping_waveforms
from twinline.studies.model import Study
from twinline.studies.sweep_plots import draw
from twinline.studies.sweep_summary import tabulate

_MOST_TRIED = 1000  # combinations, before a value is called impossible
_SHARES_TRIED = (0.382, 1e-6, 1 - 1e-6)  # of a range, whose very ends are never drawn


def sweep_study(source: ScenarioSource, plugins: PluginPaths = ()) -> Study:
    scenario = load_scenario(source, plugins)
    path = Path(scenario.document.origin)
    examples = _one_of_each_layout(_examples(scenario)) or [scenario]
    plant_alone = scenario.dataset and not scenario.dataset.relays
    shots = (
        "Shots of {} by the plant alone"
        if plant_alone
        else "Closed-loop shots of {} in virtual time"
    )
    study = Study(
        path.stem,
        f"{shots.format(path.name)}, {_varying(scenario.cases)}.",
        scenario.cases,
        partial(closed_loop_shot, scenario),
        tabulate,
        partial(draw, scenario.cases),
        inputs=json.dumps([scenario.document.data, scenario.plugins], default=str),
        blank=partial(blank_shot, scenario),
    )
    return keeping_waveforms(study, scenario, examples)


def _varying(cases: Cases) -> str:
    parts = [f"varying {', '.join(cases.sweep.keys)}"] if cases.sweep.keys else []
    if cases.shots:
        parts.append(f"drawing {', '.join(cases.drawn) or 'only the noise'} with seed {cases.seed}")
    return ", and ".join(parts) or "varying nothing, since it has no [sweep] or [random]"


def _one_of_each_layout(scenarios: Iterator[Scenario]) -> list[Scenario]:
    """Keep one scenario for each data-set layout, since there may be a million."""
    return list({layout_key(each): each for each in scenarios}.values())


def _examples(scenario: Scenario) -> Iterator[Scenario]:
    """Scenarios that together use every listed value, and both ends of every range.

    A value that is invalid in every combination is raised here as a mistake in the file. One that
    is invalid only in some makes those shots fail later.
    """
    values, usable = _values_to_try(scenario.cases), set[str]()
    for key, own in values.items():
        for value in (each for each in own if repr((key, each)) not in usable):
            refusals = []
            for case in _combinations(values | {key: (value,)}):
                try:
                    with user_errors():
                        example = scenario.varied(case)
                except TwinlineError as error:
                    refusals.append(error)
                else:
                    usable.update(map(repr, case.items()))
                    yield example
                    break
            else:
                raise refusals[0]


def _values_to_try(cases: Cases) -> dict[str, tuple[object, ...]]:
    drawn = {key: tuple(map(each.at, _SHARES_TRIED)) for key, each in cases.drawn.items()}
    return drawn | cases.listed


def _combinations(values: Mapping[str, Sequence[object]]) -> Iterator[dict[str, object]]:
    """All combinations, starting with the first values, or a sample if there are too many."""
    if math.prod(map(len, values.values())) <= _MOST_TRIED:
        yield from (dict(zip(values, each, strict=True)) for each in product(*values.values()))
        return
    yield {key: own[0] for key, own in values.items()}
    chance = random.Random(0)
    for _ in range(_MOST_TRIED):
        yield {key: chance.choice(own) for key, own in values.items()}
