"""Taps, adjacent lines, capacitors, reactors and transformers in line and scenario files."""

import tomllib
from dataclasses import astuple

import pytest
from pytest import approx

from linemath.network import Place
from tests.support.data import need_data
from tests.support.plant import ADJACENT, BANK, TAP, Z1, calero
from twinline.errors import TwinlineError
from twinline.files.line import load_line
from twinline.files.line_writer import write_line

EVERYTHING = {
    "line.tap": [TAP],
    "line.adjacent": [ADJACENT],
    "line.capacitor": [
        BANK | {"bypass_mj": 2, "reinsert_ms": 200},
        {"distance_km": 40, "circuit": 2, "x_ohm": 3, "behind_vts": True},
        {"bus": "R", "beyond_km": 0, "x_ohm": 2, "bypassed": True},
    ],
    "line.reactor": [{"distance_km": 0, "mvar": 5, "neutral_ohm": 900}, {"bus": "S", "mvar": 50}],
    "line.transformer": [
        {"distance_km": 30, "leg": "T", "mva": 60, "load_mw": 40, "load_mvar": 9, "earthed": True}
    ],
}


def flat(values):
    for each in values:
        yield from flat(each) if isinstance(each, tuple) else [each]


def test_a_tap_adds_a_bay_and_its_source_may_be_set_against_s():
    source = {"sir": 1, "lag_behind_s_deg": 4}
    network = calero({"line.tap": [TAP], "source_t": source, "load_angle_deg": 10}).network
    assert [each.name for each in network.terminals] == ["S1", "S2", "R1", "R2", "T1"]
    assert [each.name for each in network.ends(1)] == ["S1", "R1", "T1"]
    assert network.source("T").angle_rad == approx(0.6 * network.source("S").angle_rad)


def test_a_bank_with_no_circuit_stands_in_each():
    network = calero({"line.capacitor": [BANK]}).network
    assert [each.place for each in network.capacitors] == [Place(1, 20e3), Place(2, 20e3)]
    assert network.capacitors[0].varistor_v == 30e3


def test_an_adjacent_line_is_built_like_the_line_unless_it_says_otherwise():
    (line,) = calero({"line.adjacent": [ADJACENT]}).network.adjacent_lines
    assert (line.z1_ohm, line.c1_f_per_m * 1e12) == approx((Z1 * 30 / 40, 9.106957))


@pytest.mark.parametrize(
    ("keys", "place", "duration_s"),
    [
        ({"distance_km": 30, "leg": "t"}, Place(1, 30e3, leg="T"), None),
        ({"distance_pu": 1.25}, Place(None, 10e3, "R", "Q"), None),
        ({"distance_km": 40, "leg": "T"}, Place(None, 5e3, "T"), None),
        ({"bus": "S", "beyond_km": 7}, Place(None, 7e3, "S"), None),
        ({"bus": "Q"}, Place(bus="Q"), 0.1),
    ],
)
def test_a_fault_lies_on_a_leg_or_beyond_a_bus(keys, place, duration_s):
    (fault,) = calero(EVERYTHING, {"fault": {"type": "AG"} | keys}).faults
    assert (fault.place, fault.duration_s) == (place, duration_s)


def test_a_line_file_is_written_with_all_its_equipment(tmp_path):
    network = calero(EVERYTHING).network
    write_line(tmp_path / "line.toml", network)
    again = load_line(tmp_path / "line.toml")
    for kind in ("taps", "adjacent_lines", "capacitors", "reactors", "transformers"):
        before, after = (tuple(map(astuple, getattr(each, kind))) for each in (network, again))
        assert before and list(flat(after)) == approx(list(flat(before)))


@pytest.mark.parametrize("folder", ["faults/series", "faults/tap", "field/tested"])
def test_the_line_files_of_the_reference_data_load(folder, tmp_path):
    for case in need_data(folder).iterdir():
        given = tomllib.loads((case / "line.toml").read_text())
        write_line(tmp_path / "line.toml", load_line(case / "line.toml"))
        written = tomllib.loads((tmp_path / "line.toml").read_text())
        kind = "tap" if "tap" in given else "capacitor"
        for key, value in given[kind][0].items():
            assert written[kind][0][key] == approx(value)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"line.tap": [TAP | {"distance_km": 41}]}, "line.tap.1.distance_km lies past the end"),
        ({"line.tap": [TAP | {"bus": "R"}]}, "line.tap.1.bus is R, which another line ends at"),
        ({"line.tap": [TAP, TAP]}, "line.tap.2.bus is T"),
        ({"line.tap": [TAP | {"circuit": 3}]}, "line.tap.1.circuit is 3, which this line lacks"),
        ({"line.tap": [TAP | {"z0_ohm": None}]}, "line.tap.1.z0_ohm is missing"),
        ({"line.tap": [TAP | {"z1_ohm": [1, -4]}]}, "line.tap.1.z1_ohm gives R = 1 and X = -4"),
        ({"line.capacitor": [BANK | {"distance_km": 41}]}, "capacitor.1.distance_km lies past"),
        ({"line.capacitor": [BANK | {"x_ohm": 20}]}, "capacitor.1.x_ohm makes 20 ohm"),
        ({"line.capacitor": [BANK | {"x_ohm": -5}]}, "capacitor.1.x_ohm cannot be -5"),
        ({"line.capacitor": [BANK, BANK]}, "capacitor.2.distance_km is the place of another"),
        ({"line.capacitor": [BANK | {"behind_vts": True}]}, "behind_vts is for a bank at an end"),
        ({"line.capacitor": [{"bus": "S", "x_ohm": 5}]}, "capacitor.1.bus is no place"),
        ({"line.capacitor": [BANK | {"reinsert_ms": 90}]}, "reinsert_ms follows a bypass"),
        ({"line.reactor": [{"bus": "R", "beyond_km": 1, "mvar": 5}]}, "beyond_km needs a line"),
        ({"line.transformer": [{"bus": "R", "mva": 5, "load_mw": 50}]}, "load_mw makes a load"),
        ({"line.adjacent": [ADJACENT | {"from_bus": "X"}]}, "from_bus is no bus at which"),
        ({"source_t": {"sir": 1}}, "source_t is at bus T, where no circuit ends"),
        ({"fault.leg": "T"}, "fault.leg is no tap of this line"),
        ({"fault.distance_km": 81}, "fault.distance_km lies over a line's length past the end"),
        ({"fault.beyond_km": 3}, "fault.beyond_km counts from a bus"),
        ({"line.tap": [TAP], "fault.leg": "T", "fault.distance_km": 9}, "before the tee of tap T"),
        ({"line.adjacent": [ADJACENT], "fault.distance_km": 75}, "distance_km lies past bus Q"),
    ],
)
def test_a_network_that_cannot_exist_is_refused_by_its_key(changes, words):
    with pytest.raises(TwinlineError, match=words):
        calero(changes)
