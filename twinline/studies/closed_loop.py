"""A closed-loop shot as a study's row."""

from typing import TYPE_CHECKING

from twinline.errors import TwinlineError, user_errors
from twinline.files.output.results import Json
from twinline.files.scenario import Scenario
from twinline.studies.model import Case
from twinline.studies.sweep_summary import ERROR

if TYPE_CHECKING:
    from twinline.lab.shot.result import Shot


def closed_loop_shot(scenario: Scenario, case: Case) -> Json:
    from twinline.lab.shot.virtual import run_virtual

    return row_of(run_virtual(scenario.varied(case)))


def row_of(shot: "Shot") -> Json:
    row, scenario = shot.to_json(), shot.scenario
    circuit = scenario.faults[0].circuit if scenario.faults else None
    for relay in shot.station.relays:
        ied = row["ieds"][relay.name]
        found_km, true_km = (ied["location"] or {}).get("distance_km"), shot.true_km(relay.name)
        ied[ERROR] = None
        if relay.terminal.circuit == circuit and found_km is not None:
            ied[ERROR] = 100 * 1e3 * (found_km - true_km) / scenario.network.length_m(circuit)
    return row


def blank_shot(scenario: Scenario, case: Case) -> Json:
    """The row of a failed shot. The fault's values are null if the case itself is invalid."""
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
