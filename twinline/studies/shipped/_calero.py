"""Calero's line, as the closed-loop studies vary it."""

import tomllib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from twinline.files.scenario import Scenario, demo_scenario, make_scenario
from twinline.lab.shot.result import Shot
from twinline.lab.shot.station import station_for
from twinline.lab.shot.virtual import run_virtual

SYSTEM: Mapping[str, Any] = tomllib.loads(demo_scenario().read_text(encoding="utf-8"))
CYCLE_MS: float = 1000 / SYSTEM["line"]["frequency_hz"]
# Calero's own sources have seven times as much Z0 as Z1. This one is solidly earthed.
WELL_EARTHED = {"z1_ohm": [0.8, 11.6], "z0_ohm": [1.5, 15.0]}


def scenario_of(overrides: Mapping[str, object]) -> Scenario:
    return make_scenario(SYSTEM, overrides, "Calero's line")


def with_sources(sources: Mapping[str, Mapping[str, object]]) -> dict[str, object]:
    """Overrides that replace Calero's sources by these, given by bus."""
    tables = [{"bus": bus, **source} for bus, source in sources.items()]
    return {"source_s": None, "source_r": None, "source": tables}


def shoot_at_s1(overrides: Mapping[str, object]) -> Shot:
    """Run a shot with S1 as the only relay and no pilot, so that no other breaker opens."""
    scenario = scenario_of({**overrides, "protection.pilot": "none"})
    station = station_for(scenario)
    alone = tuple(relay for relay in station.relays if relay.name == "S1")
    return run_virtual(scenario, station=replace(station, relays=alone))
