"""One scenario gives the same trips as a shot, as a plan, from the console and through daemons."""

import json
from datetime import datetime
from statistics import median

import pytest
import tomlkit

import twinline
from tests.support.console import console, console_process
from tests.support.lan import daemon, private_lan
from tests.support.needs import need_root
from tests.support.shots import calero

RELAYS = ("S1", "S2", "R1", "R2")
LIVE_SHOTS = 3  # of which the median counts, since a busy host may hold up any one
NEAR_R = {"type": "AG", "circuit": 1, "distance_km": 38}
DELAYED = {"links": {"pilot_delay_ms": 8}}
BLIND_AT_R = {"kind": "bad_quality", "stream": "MU_R1", "start_ms": -300, "duration_ms": 100}
CASES = {
    "delayed pilot and an early impairment": {
        "fault": NEAR_R | {"inception_angle_deg": 90},
        "impairment": [BLIND_AT_R],
        **DELAYED,
    },
    "parallel circuit": {"fault": {"type": "BC", "circuit": 2, "distance_km": 2}, **DELAYED},
    "resistive": {"fault": {"type": "BG", "circuit": 1, "distance_km": 12, "rf_ohm": 40}},
    "line differential": {
        "fault": NEAR_R | {"rf_ohm": 300},
        "protection": {"differential": True, "pilot": "none"},
        **DELAYED,
    },
    "bus": {"fault": {"type": "ABC", "bus": "R", "duration_ms": 100}},
}


def as_shot(path, _):
    return {name: each.trip_ms for name, each in twinline.run(path).ieds.items()}


def as_plan(path, case):
    shot = {"fault": case["fault"], "impairment": case.get("impairment", []), "duration_ms": 400}
    plan = {
        "scenario": path.name,
        "relay": "S1",
        "closed_loop": True,
        "signals": {"trip" if name == "S1" else name: f"{name}/PTRC1.Tr" for name in RELAYS},
    }
    shot["expect"] = [{"signal": name, "max_ms": 300} for name in plan["signals"]]
    path.with_name("plan.toml").write_text(tomlkit.dumps(plan | {"shot": [shot]}))
    (result,) = twinline.run_plan(path.with_name("plan.toml")).shots
    return {name: check.measured_ms for name, check in zip(RELAYS, result.checks, strict=True)}


def typical(shots):
    times_ms = {name: [each[name] for each in shots] for name in RELAYS}
    assert all(each.count(None) in (0, len(each)) for each in times_ms.values()), times_ms
    return {name: None if None in each else median(each) for name, each in times_ms.items()}


def trips_of(results):
    return typical([{name: each["ieds"][name]["trip_ms"] for name in RELAYS} for each in results])


def as_live_shot(path, _):
    need_root()
    return trips_of([twinline.run(path, live=True).to_json() for _ in range(LIVE_SHOTS)])


def from_the_console(path, case):
    with private_lan(), console_process(path.parent / "out", "--lab", "--scenario", path) as user:
        user.wait_for_devices()
        return trips_of([user.shoot(**case["fault"]) for _ in range(LIVE_SHOTS)])


def from_the_virtual_console(path, case):
    with console(path.parent / "out", lab=True, scenario=path) as user:
        user.wait_for_devices()
        return trips_of([user.shoot(**case["fault"])])


def through_daemons(path, _):
    scd = "--scd", twinline.build_scd(path, path.with_name("station.scd")).path
    cycle = "--scenario", path, "--period-s", 3, "--shots", LIVE_SHOTS
    with private_lan(), daemon("ied", *scd, "--name", *RELAYS, "-i", "a1", "--arm") as relays:
        relays.wait_for("ready", len(RELAYS), timeout_s=600)
        with daemon("merging-unit", *scd, *cycle, "-i", "a0", "--arm") as plant:
            plant.wait_for("restored", LIVE_SHOTS, timeout_s=600)
    shots = []
    for fault in plant.events("fault"):
        after_ms = [(each["ied"], ms_between(fault, each)) for each in relays.events("trip")]
        first_ms = dict(pair for pair in reversed(after_ms) if -500 < pair[1] < 1500)
        shots.append({name: first_ms.get(name) for name in RELAYS})
    return typical(shots)


def ms_between(first, second):
    times = [datetime.fromisoformat(each["time"]) for each in (first, second)]
    return 1000 * (times[1] - times[0]).total_seconds()


def runs():
    for number, name in enumerate(CASES):
        yield pytest.param(as_plan, name, id=f"as_plan, {name}")
        for runtime in (through_daemons, from_the_console, from_the_virtual_console, as_live_shot):
            sampled = number == 0 and runtime in (through_daemons, from_the_virtual_console)
            marks = [] if runtime is from_the_virtual_console else [pytest.mark.live]
            marks += [] if sampled else [pytest.mark.full]
            yield pytest.param(runtime, name, marks=marks, id=f"{runtime.__name__}, {name}")


@pytest.mark.parametrize(("runtime", "name"), list(runs()))
def test_each_runtime_trips_as_the_virtual_shot_does(runtime, name, tmp_path):
    path = tmp_path / "scenario.toml"
    path.write_text(tomlkit.dumps({**calero().document.data, **CASES[name]}))
    expected, found = as_shot(path, CASES[name]), runtime(path, CASES[name])
    print(json.dumps({"shot": expected, runtime.__name__: found}))
    assert any(expected.values()) == (name != "bus")
    assert found == pytest.approx(expected, abs=2)


def test_the_pilot_delay_is_in_the_scd_and_holds_up_the_far_end(tmp_path):
    plain, delayed = tmp_path / "plain.toml", tmp_path / "delayed.toml"
    plain.write_text(tomlkit.dumps({**calero().document.data, "fault": NEAR_R}))
    delayed.write_text(tomlkit.dumps({**calero().document.data, "fault": NEAR_R, **DELAYED}))
    scd = twinline.build_scd(delayed, tmp_path / "delayed.scd").path
    slow_ms = twinline.run(plain, scd=scd).ieds["S1"].trip_ms
    assert slow_ms == twinline.run(delayed).ieds["S1"].trip_ms
    assert 5 < slow_ms - twinline.run(plain).ieds["S1"].trip_ms <= 9
