"""Calero's findings on protection (2015 revision, Figs. 8 and 10 to 15), in closed loop."""

import pytest

from tests.support.shots import shoot, tripped

SOURCE = {"z1_ohm": [0.8, 11.6], "z0_ohm": [1.5, 15.0]}
SLOW_BREAKERS = {"breaker__open_cycles": 10, "protection__pilot": "none"}
FAR_BUS = {"fault": {"type": "AG", "bus": "R"}}


def corridor(second_from, second_to):
    """Circuit 1 runs from S to R. Every bus has its own earthed source."""
    circuits = [{"number": 1}, {"number": 2, "from_bus": second_from, "to_bus": second_to}]
    return {
        "line__parallel_state": None,
        "line__circuit": circuits,
        "source_s": None,
        "source_r": None,
        "source": [{"bus": bus, **SOURCE} for bus in sorted({"S", "R", second_from, second_to})],
    }


def healthy_trips(shot):
    return {name for name in tripped(shot) if name.endswith("2")}


@pytest.mark.parametrize(("polarising", "expected"), [("zero", {"P2", "Q2"}), ("negative", set())])
def test_fig_8a_zero_sequence_polarising_trips_a_line_with_no_common_bus(polarising, expected):
    shot = shoot(
        **corridor("P", "Q"), fault__distance_km=4, protection__ground_directional=polarising
    )
    assert healthy_trips(shot) == expected
    assert tripped(shot) >= {"S1", "R1"}


@pytest.mark.parametrize(("polarising", "expected"), [("zero", {"S2", "Q2"}), ("negative", set())])
def test_fig_8b_it_does_so_once_a_breaker_has_parted_the_earth_sources(polarising, expected):
    shot = shoot(
        **corridor("S", "Q"),
        fault__distance_km=4,
        protection__ground_directional=polarising,
        bay__R1__breaker__open_cycles=12,
    )
    assert healthy_trips(shot) == expected
    assert all(shot.ieds[name].trip_ms > 50 for name in expected)


def zone1_sees(reach, rule, **case):
    shot = shoot(**SLOW_BREAKERS, protection__zone1_reach=reach, protection__zone1_k0=rule, **case)
    return (shot.ieds["S1"].element or "").startswith("Z1") and shot.ieds["S1"].trip_ms < 150


CASES = {
    "Fig. 10(b), open": ({"line__parallel_state": "open"}, 0.8, "eq36", "eq37", "over"),
    "Fig. 10(a), in service": (FAR_BUS, 1.0, "eq37", "eq36", "under"),
    "Fig. 11, one earth source": ({"source_s__earthed": False}, 0.8, "eq39", "eq36", "over"),
    "Fig. 12, earthed": (
        FAR_BUS | {"line__parallel_state": "earthed"},
        1.0,
        "eq43",
        "eq36",
        "over",
    ),
}


@pytest.mark.parametrize(("case", "place", "right", "wrong", "error"), CASES.values(), ids=CASES)
def test_each_k0_puts_the_reach_where_its_equation_says(case, place, right, wrong, error):
    assert zone1_sees(1.02 * place, right, **case)
    assert not zone1_sees(0.98 * place, right, **case)
    if error == "over":
        assert zone1_sees(0.9 * place, wrong, **case)
    else:
        assert not zone1_sees(1.1 * place, wrong, **case)


@pytest.mark.parametrize(("rule", "expected"), [("eq36", {"S2"}), ("eq39", set()), ("auto", set())])
def test_fig_13_with_one_common_bus_a_returning_3i0_makes_zone_1_overreach(rule, expected):
    """The weak bus S feeds a fault at Q with what comes back along the other circuit."""
    case = corridor("S", "Q") | {"fault": {"type": "AG", "bus": "Q"}}
    weak = {"bus": "S", "z1_ohm": [10, 200], "z0_ohm": [40, 800]}
    case["source"] = [weak, {"bus": "R", **SOURCE}, {"bus": "Q", **SOURCE}]
    assert tripped(shoot(**case, protection__zone1_k0=rule)) - {"Q2"} == expected


COMPENSATED = {"protection__mutual_compensation": True, "exchange__way": "samples"}


@pytest.mark.parametrize(("guard", "expected"), [(False, {"S2"}), (True, set())])
def test_fig_15_the_compensated_element_needs_its_guard(guard, expected):
    shot = shoot(
        **COMPENSATED,
        source_s={"z1_ohm": [0.2, 3], "z0_ohm": [0.2, 3]},
        fault__distance_km=4,
        protection__pilot="none",
        protection__mutual_guard=guard,
    )
    assert healthy_trips(shot) == expected


def test_equation_32_restores_the_reach_that_coupling_takes():
    assert not zone1_sees(0.816, "auto")
    assert zone1_sees(0.816, "auto", **COMPENSATED)
    assert not zone1_sees(0.784, "auto", **COMPENSATED)
