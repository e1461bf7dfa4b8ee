"""Three-terminal lines and tapped transformers, from their settings to closed-loop shots."""

import numpy as np
import pytest
from pytest import approx

from linemath.network import FaultType, Place, Terminal
from linemath.paths import distance_m, place_along
from linemath.settings.review import review
from tests.support.plant import R1, S1, TAP, Z1, Z1S, calero
from tests.support.shots import settings_at, shoot_with, tripped
from twinline.lab.shot.station import station_for
from twinline.lab.shot.virtual import run_virtual

T1 = Terminal("T", 1)
ENDS = {"S1", "R1", "T1"}
SINGLE = {"line.parallel_state": "none"}
TEED = {"line.tap": [TAP], "source_t": {"z1_ohm": [1, 15], "z0_ohm": [2, 20]}}
LOADED = {"line.tap": [TAP], "line.transformer": [{"bus": "T", "mva": 100, "load_mw": 70}]}
LEG = 0.6 + 5j


def test_the_way_between_two_legs_runs_through_both_tees():
    other = TAP | {"bus": "U", "distance_km": 5, "length_km": 2}
    network, u1 = calero({"line.tap": [TAP, other]}).network, Terminal("U", 1)
    places = [place_along(network, T1, u1, 1e3 * km) for km in (4, 20, 31, 33)]
    assert places == [
        Place(1, 31e3, leg="T"),
        Place(1, 15e3),
        Place(1, 6e3, leg="U"),
        Place(None, 1e3, "U"),
    ]
    assert [distance_m(network, T1, each) for each in places[:3]] == [4e3, 20e3, 31e3]
    assert distance_m(network, R1, places[0]) == 21e3


def test_zone_1_stops_short_of_the_nearest_end_and_zone_2_allows_for_the_infeed():
    scenario = calero(SINGLE, TEED)
    s1, t1 = (settings_at(scenario, each).initial for each in (S1, T1))
    assert s1.zone1.reach_ohm == approx(0.8 * abs(Z1 * 25 / 40 + LEG))
    assert t1.zone1.reach_ohm == approx(0.8 * abs(Z1 * 15 / 40 + LEG))
    to_tee = Z1S + Z1 * 25 / 40
    apparent = Z1 * 25 / 40 + Z1 * 15 / 40 * (1 + to_tee / (1 + 15j + LEG))
    assert s1.zone2.reach_ohm >= 1.29 * abs(apparent)
    assert t1.zone3.reach_ohm >= 1.2 * s1.zone2.reach_ohm
    for end in scenario.network.terminals:
        assert review(scenario.network, end, settings_at(scenario, end))[1] == ()


def test_zone_1_stops_short_of_a_tapped_transformers_far_side():
    large = {"distance_km": 4, "mva": 600, "impedance_percent": 10}
    scenario = calero(SINGLE, {"line.transformer": [large]})
    settings = settings_at(scenario, S1)
    assert settings.groups["open"].zone1.reach_ohm == approx(
        0.8 * (0.1 * abs(Z1) + 8.817), rel=1e-3
    )
    assert settings.initial.line.load_ohm < settings_at(calero(), S1).initial.line.load_ohm / 2
    assert [w.code for w in review(scenario.network, S1, settings)[1]] == [
        "sees_through_transformer"
    ]


def test_each_relay_learns_the_network_from_the_scd():
    bank = {"distance_km": 9, "x_ohm": 3, "varistor_kv": 40}
    scenario = calero(LOADED, {"line.capacitor": [bank]})
    known = next(each for each in station_for(scenario).relays if each.name == "T1").network
    assert known.terminals == scenario.network.terminals
    assert (known.capacitors, known.transformers) == (
        scenario.network.capacitors,
        scenario.network.transformers,
    )
    assert known.taps[0].z0_ohm == approx(3 + 13j)


@pytest.mark.parametrize("pilot", ["pott", "blocking"])
@pytest.mark.parametrize(
    ("place", "ends"),
    [
        ({"distance_km": 1}, ENDS),
        ({"distance_km": 34.5, "leg": "T"}, ENDS),
        ({"bus": "T"}, set()),
        ({"distance_km": 20, "circuit": 2}, {"S2", "R2"}),
    ],
)
def test_the_pilot_trips_all_three_ends_for_a_fault_between_them_and_for_no_other(
    pilot, place, ends
):
    shot = run_virtual(calero(TEED, {"fault": {"type": "AG"} | place, "protection.pilot": pilot}))
    assert tripped(shot) == ends
    assert all(shot.ieds[name].trip_ms < 60 for name in ends)


def test_two_ends_with_no_source_both_echo():
    shot = run_virtual(calero(SINGLE, LOADED, {"source_r": None, "fault.distance_km": 39}))
    assert shot.ieds["S1"].element == "POTT"
    assert tripped(shot) == ENDS


def test_without_the_third_relay_the_pilot_permits_nothing():
    for intertrip, element in ((False, "Z2"), (True, "Intertrip")):
        scenario = calero(
            SINGLE, TEED, {"fault.distance_km": 39, "protection.intertrip": intertrip}
        )
        assert shoot_with(scenario, without=["T1"]).ieds["S1"].element == element


def test_both_circuits_may_be_tapped_to_one_bus():
    taps = {"line.tap": [TAP, TAP | {"circuit": 2}]}
    fault = {"fault": {"type": "BC", "circuit": 2, "distance_km": 30, "leg": "T"}}
    assert tripped(run_virtual(calero(TEED, taps, fault))) == {"S2", "R2", "T2"}


def random_shot(seed):
    """A tapped line with a fault, and the relays that must trip at once."""
    random = np.random.default_rng(seed)
    tee_km, leg_km = random.uniform(4, 36), random.uniform(2, 30)
    leg = {f"z{n}_ohm_per_km": z for n, z in ((1, [0.06, 0.48]), (0, [0.3, 1.3]))}
    changes = {
        "line.tap": [leg | {"bus": "T", "distance_km": tee_km, "length_km": leg_km}],
        "line.parallel_state": str(random.choice(["none", "in_service", "earthed"])),
        "load_angle_deg": random.uniform(-15, 15),
        **{f"source_{bus}": {"sir": 10 ** random.uniform(-0.7, 0.7)} for bus in "srt"},
    }
    if seed % 3 == 0:
        transformer = {"bus": "T", "mva": 150, "load_mw": 100, "earthed": bool(seed % 2)}
        changes |= {"source_t": None, "line.transformer": [transformer]}
    places = [
        {"distance_km": random.uniform(0, 40)},
        {"distance_km": tee_km + random.uniform(0, leg_km), "leg": "T"},
        {"bus": str(random.choice(list("SRT")))},
        {"bus": str(random.choice(list("SRT"))), "beyond_km": 5, "duration_ms": 100},
    ]
    kind = random.choice(list(FaultType))
    fault = {
        "type": str(kind),
        "rf_ohm": random.choice([0, 20 if len(kind) == 2 and "G" in kind else 2]),
    }
    fault |= places[seed % 4] | {"inception_angle_deg": random.uniform(0, 360)}
    return calero(changes, {"fault": fault}), ENDS if seed % 4 < 2 else set()


@pytest.mark.parametrize(
    "seeds", [(1, 2, 3, 4, 92), pytest.param(range(400), marks=pytest.mark.full)]
)
def test_random_tapped_lines_trip_rightly(seeds):
    """With outfeed, two ends trip only once the third has opened, but well before zone 2 would."""
    wrong, times_ms = [], []
    for seed in seeds:
        scenario, ends = random_shot(seed)
        shot = run_virtual(scenario)
        fed = [each for each in ends if scenario.network.source(each[0])]
        times_ms += [shot.ieds[each].trip_ms or np.inf for each in fed]
        if not set(fed) <= tripped(shot) <= ends or any(shot.ieds[e].trip_ms > 150 for e in fed):
            wrong.append(
                (seed, {n: (e.element, e.trip_ms) for n, e in shot.ieds.items() if e.tripped})
            )
    print(f"{len(seeds)} shots: median {np.median(times_ms):.1f} ms, worst {max(times_ms):.1f} ms")
    assert wrong == []
