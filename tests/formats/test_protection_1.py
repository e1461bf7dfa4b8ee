"""Scenarios with the single-pole, fast and back-up keys, and with a [dataset]. Never edit them."""

from pathlib import Path

import pytest

import twinline
from twinline.files.scenario import load_scenario

STORED = Path(__file__).parent


def test_the_protection_keys_give_the_same_settings():
    path = STORED / "protection-1" / "scenario.toml"
    relays = twinline.settings_sheet(path).relays
    s1, r1 = (relays[name].settings.initial for name in ("S1", "R1"))
    assert (s1.trip.tripping, s1.open_pole.delay_ms) == ("single_pole", 1500)
    assert (s1.fast_zone.enabled, r1.fast_zone.enabled) == (False, True)
    assert (s1.incremental.pickup_a, s1.differential.slope) == (250, 0.35)
    assert (s1.breaker_failure.retrip_ms, s1.breaker_failure.delay_ms) == (60, 180)
    assert load_scenario(path).reclose.dead_time_s == pytest.approx(0.8)


def test_the_dataset_keys_give_the_same_set():
    scenario = load_scenario(STORED / "dataset-scenario-1" / "scenario.toml")
    table = scenario.dataset
    assert (table.relays, table.cycles, table.bays) == (False, 6, ["S1", "R1"])
    assert (table.lead_cycles.start, table.lead_cycles.to, len(scenario.cases)) == (1.5, 2.5, 1000)
