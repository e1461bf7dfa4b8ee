"""A scenario's `[sweep]` and `[random]` as a study: a closed-loop shot for every case."""

import json
import math
import random
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import product
from pathlib import Path

from twinline.errors import TwinlineError, user_errors
from twinline.files.plugins import PluginPaths
from twinline.files.results import Json
from twinline.files.scenario import Scenario, ScenarioSource, load_scenario
from twinline.files.schema.draws import Cases
from twinline.studies.model import Case, Study
from twinline.studies.sweep_plots import draw
from twinline.studies.sweep_summary import ERROR, tabulate

_MOST_TRIED = 1000  # combinations, before a value is called impossible
_SHARES_TRIED = (0.382, 1e-6, 1 - 1e-6)  # of a range, whose very ends are never drawn


def sweep_study(source: ScenarioSource, plugins: PluginPaths = ()) -> Study:
    scenario = load_scenario(source, plugins)
    path = Path(scenario.document.origin)
    _refuse_impossible_values(scenario)
    return Study(
        path.stem,
        f"Closed-loop shots of {path.name} in virtual time, {_varying(scenario.cases)}.",
        scenario.cases,
        partial(closed_loop_shot, scenario),
        tabulate,
        partial(draw, scenario.cases),
        inputs=json.dumps([scenario.document.data, scenario.plugins], default=str),
        blank=partial(_blank_shot, scenario),
    )


def _varying(cases: Cases) -> str:
    parts = [f"varying {', '.join(cases.sweep.keys)}"] if cases.sweep.keys else []
    if cases.shots:
        parts.append(f"drawing {', '.join(cases.drawn) or 'only the noise'} with seed {cases.seed}")
    return ", and ".join(parts) or "varying nothing, since it has no [sweep] or [random]"


def closed_loop_shot(scenario: Scenario, case: Case) -> Json:
    from twinline.lab.shot.virtual import run_virtual

    varied = scenario.varied(case)
    shot = run_virtual(varied)
    row = shot.to_json()
    circuit = varied.faults[0].circuit if varied.faults else None
    for relay in shot.station.relays:
        ied = row["ieds"][relay.name]
        found_km, true_km = (ied["location"] or {}).get("distance_km"), shot.true_km(relay.name)
        ied[ERROR] = None
        if relay.terminal.circuit == circuit and found_km is not None:
            ied[ERROR] = 100 * 1e3 * (found_km - true_km) / varied.network.length_m(circuit)
    return row


def _blank_shot(scenario: Scenario, case: Case) -> Json:
    """A shot in which nothing happened. The fault's values are null if the case is impossible."""
    from twinline.lab.shot.result import blank_shot_json

    try:
        with user_errors():
            row = blank_shot_json(scenario.varied(case))
    except TwinlineError:
        row = blank_shot_json(scenario)
        row |= {"fault": row["fault"] and dict.fromkeys(row["fault"]), "faults": []}
    for ied in row["ieds"].values():
        ied[ERROR] = None
    return row


def _refuse_impossible_values(scenario: Scenario) -> None:
    """A value that no combination can use is a mistake. One that only some can is a failed shot."""
    values, usable = _values_to_try(scenario.cases), set[str]()
    for key, own in values.items():
        for value in (each for each in own if repr((key, each)) not in usable):
            refusals = []
            for case in _combinations(values | {key: (value,)}):
                try:
                    with user_errors():
                        scenario.varied(case)
                except TwinlineError as error:
                    refusals.append(error)
                else:
                    usable.update(map(repr, case.items()))
                    break
            else:
                raise refusals[0]


def _values_to_try(cases: Cases) -> dict[str, tuple[object, ...]]:
    drawn = {key: tuple(map(each.at, _SHARES_TRIED)) for key, each in cases.drawn.items()}
    return drawn | cases.listed


def _combinations(values: Mapping[str, Sequence[object]]) -> Iterator[dict[str, object]]:
    """The first values, and then all the others or as many as are tried."""
    if math.prod(map(len, values.values())) <= _MOST_TRIED:
        yield from (dict(zip(values, each, strict=True)) for each in product(*values.values()))
        return
    yield {key: own[0] for key, own in values.items()}
    chance = random.Random(0)
    for _ in range(_MOST_TRIED):
        yield {key: chance.choice(own) for key, own in values.items()}
