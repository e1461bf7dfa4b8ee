"""Faults in and after the dead time of a single-pole trip: by the relay, and by `locate`."""

from collections import defaultdict

import numpy as np
import pytest
import tomlkit

import twinline
from linemath.events.locating import locate_event
from tests.support.faulted_lines import S1, fire, recordings
from tests.support.random_faults import log_uniform, pick, random_system
from twinline.files.scenario import make_scenario
from twinline.lab.shot.virtual import run_virtual

DEAD_TIME_MS = 400


def single_pole(seed):
    rng = np.random.default_rng([14, seed])
    sirs = [log_uniform(rng, 0.2, 2) for _ in "SR"]
    data = random_system(rng, pick(rng, ["none", "in_service"]), sirs, transposed=seed % 4 > 0)
    data["instruments"] = {"vt_side": pick(rng, ["bus", "line"])}
    data["reclose"] = {"enabled": True, "dead_time_ms": DEAD_TIME_MS}
    return rng, data | {"protection": {"tripping": "single_pole"}}, rng.permutation(list("ABC"))


def fault(rng, kind, **keys):
    place = {"circuit": 1, "distance_pu": rng.uniform(0.03, 0.97)}
    return {"type": kind, "rf_ohm": rng.uniform(0, 10), **place, **keys}


def in_the_dead_time(seed):
    rng, data, (first, second, _) = single_pole(seed)
    both = {"A": "BC", "B": "CA", "C": "AB"}[first] + pick(rng, ["", "G"])
    later = fault(rng, f"{second}G" if seed % 3 else both, delay_ms=rng.uniform(200, 350))
    return data | {"fault": [fault(rng, f"{first}G", duration_ms=120), later]}


def on_reclosing(seed):
    rng, data, (first, *_) = single_pole(seed)
    return data | {"fault": [fault(rng, f"{first}G")]}


def after_reclosing(seed):
    rng, data, (first, *others) = single_pole(seed)
    later = fault(rng, f"{pick(rng, [first, *others])}G", delay_ms=rng.uniform(650, 800))
    return data | {"fault": [fault(rng, f"{first}G", duration_ms=120), later]}


def later_locations(data, folder):
    """Of the last fault, by each way of locating it, with its true distance from that end."""
    scenario = make_scenario(data)
    shot = run_virtual(scenario, keep_frames=True)
    km, length_km = scenario.faults[-1].distance_m / 1e3, data["line"]["length_km"]
    for name, true_km in (("S1", km), ("R1", length_km - km)):
        for each in shot.to_json()["ieds"][name]["locations"][1:2]:
            yield "a relay", each, true_km
    (line := folder / "line.toml").write_text(tomlkit.dumps(data["line"]))
    twin = {"parallel": shot.records["S2"]} if "S2" in shot.records else {}
    for way, options in (("one end", twin), ("both ends", {"remote": shot.records["R1"]})):
        found = twinline.locate(line, shot.records["S1"], **options).to_json()
        for each in found["further_faults"][:1]:
            yield way, each, km


@pytest.mark.parametrize("seeds", [[1], pytest.param(range(30), marks=pytest.mark.full)])
@pytest.mark.parametrize("kind", [in_the_dead_time, on_reclosing, after_reclosing])
def test_the_later_fault_is_located(kind, seeds, tmp_path):
    errors, missed = defaultdict(list), []
    for seed in seeds:
        data = kind(seed)
        for way, found, km in later_locations(data, tmp_path):
            if found["range_km"]:
                errors[way].append(100 * abs(found["distance_km"] - km) / data["line"]["length_km"])
                missed += [(seed, way)] * (not found["range_km"][0] <= km <= found["range_km"][1])
    for way, each in errors.items():
        print(f"{way}: {len(each)} placed, {np.median(each):.2f} / {max(each):.2f} %")
    assert not missed
    assert all(len(errors[way]) >= 0.8 * len(seeds) for way in ("a relay", "one end", "both ends"))
    assert max(errors["both ends"] + errors["a relay"]) < 1


@pytest.mark.parametrize("seeds", [[2], pytest.param(range(60), marks=pytest.mark.full)])
def test_one_end_recloses_alone(seeds):
    for seed in seeds:
        rng, data, (phase, *_) = single_pole(seed)
        steps = [("S1", "open", 55), ("R1", "open", 60), ("S1", "close", rng.uniform(300, 320))]
        data["switching"] = [
            {"bay": bay, "action": action, "poles": phase, "delay_ms": ms}
            for bay, action, ms in steps
        ]
        data["fault"] = fault(rng, f"{phase}G", rf_ohm=pick(rng, [0, 1, rng.uniform(0, 10)]))
        shot = fire(data, (0, 0), cycles=0.4 * data["line"]["frequency_hz"])
        (later,) = locate_event(shot.scenario.network, recordings(shot, S1)).later
        assert shot.is_held_by(later.location), seed
        assert shot.percent_off(later.location) < 1, seed
