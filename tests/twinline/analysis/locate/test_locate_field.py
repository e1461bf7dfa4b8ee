"""`locate`, with default settings, on what real relays and recorders saw."""

import tomllib
from dataclasses import replace

import numpy as np
import pytest

from tests.support.data import need_data, truth
from tests.support.faulted_lines import codes
from twinline.analysis.locate.job import locate
from twinline.files.records.storage import open_record

SUFFIXES = (".CFG", ".CEV", ".ZIC")
# The collection gives this place with no end, and the records agree with it only as counted from R.
# As `truth.json` has it, from S, the answer from both ends is a miss.
STATED_FROM_R = {"2021-12-16"}


def record(folder, name):
    """As its device saved it. None where the case has no such record."""
    saved = (path for path in folder.glob(f"{name}.*") if path.suffix.upper() in SUFFIXES)
    return next(saved, None)


def located(case):
    """From each end and from both: the result, and the true distance from that end."""
    plain = case / "line-without-capacitor.toml"
    line, known = plain if plain.exists() else case / "line.toml", truth(case)
    near, far = (record(case, name) for name in ("S1", "R1"))
    km, length_km = known["distance_km"] or np.nan, tomllib.loads(line.read_text())["length_km"]
    if case.name in STATED_FROM_R:
        km = length_km - km
    if near:
        yield locate(line, near, channels=known.get("channels")), km
    if far:
        yield locate(line, far, end="R"), length_km - km
        yield locate(line, near, remote=far), km


def is_right(found, km):
    """A fault elsewhere may have a range only if that reaches past the far bus."""
    if found.range_km is None:
        return True
    if np.isnan(km):
        return "may_be_beyond" in codes(found)
    return found.range_km[0] <= km <= found.range_km[1]


@pytest.mark.parametrize(
    ("name", "answers"),
    [
        ("tested/case-01a", 3),
        ("tested/case-12a", 3),
        ("tested/case-14a", 3),
        ("tested/case-19a", 0),
        ("real/2019-03-28-cev", 2),
        ("real/2019-04-12", 1),
        ("real/2021-01-17", 3),
    ],
)
def test_the_range_holds(name, answers):
    results = list(located(need_data(f"field/{name}")))
    assert all(is_right(*each) for each in results)
    assert sum(found.range_km is not None for found, _ in results) == answers


def test_a_fault_behind_a_declared_capacitor_at_the_far_bus_gets_no_place():
    case = need_data("field/tested/case-19a")
    assert locate(case / "line.toml", case / "S1.CFG").distance_km is None


def test_a_wrong_ct_ratio_beside_a_capacitor_does_not_put_the_fault_elsewhere():
    case = need_data("field/tested/case-03a")
    far = open_record(case / "R1.CFG")
    low = [
        replace(each, values=each.values * (0.8 if each.unit == "A" else 1)) for each in far.analog
    ]
    found = locate(case / "line.toml", case / "S1.CFG", remote=replace(far, analog=tuple(low)))
    assert found.range_km[0] <= 44 <= found.range_km[1] and "ratio_mismatch" in codes(found)


def test_swapped_phases_do_not_hide_a_capacitor():
    case = need_data("field/tested/case-19a")
    assert locate(case / "line.toml", case / "S1.CFG", channels="i=IA,IC,IB").range_km is None


def test_an_arc_whose_resistance_falls_fast_from_its_first_two_cycles():
    case = need_data("field/real/2021-04-12")
    found = locate(case / "line.toml", case / "S1.ZIC", window_ms=(8.3, 35))
    assert found.range_km[0] <= 3.5 <= found.range_km[1]


@pytest.mark.full
def test_a_growing_fault_is_aligned_by_its_clocks_though_they_are_not_said_to_be_locked():
    case = need_data("field/real/2021-12-16")
    near, far = (replace(open_record(case / f"{bus}1.ZIC"), clock_error_s=None) for bus in "SR")
    found = locate(case / "line.toml", near, remote=far)
    assert is_right(found, 10.28 - 6.961) and found.range_km  # see STATED_FROM_R


@pytest.mark.full
@pytest.mark.parametrize("kind", ["real", "tested"])
def test_every_case(kind):
    cases = sorted(need_data(f"field/{kind}").iterdir())
    results = [each for case in cases for each in located(case)]
    assert [found.records[0].file for found, km in results if not is_right(found, km)] == []
    on_line = [(found, km) for found, km in results if not np.isnan(km)]
    answered = [(found, km) for found, km in on_line if found.range_km]
    for ends in ("one end", "both ends", "all"):
        sizes = [
            1e5
            * np.array([np.ptp(found.range_km), abs(found.distance_km - km)])
            / found.location.length_m
            for found, km in answered
            if ends in ("all", ("one end", "both ends")[len(found.records) - 1])
        ]
        width, error = np.median(sizes, axis=0)
        print(
            f"{kind}, {ends}: {len(sizes)} answers, median width {width:.1f} %, error {error:.1f} %"
        )
    print(f"{len(on_line)} runs on the line, {len(results) - len(on_line)} elsewhere")
    if kind == "real":
        assert len(answered) >= 0.8 * len(on_line)
        assert width < 15


def from_both_ends(kind):
    """With the line files as they are: each case, its answer, and the truth as written."""
    for case in sorted(need_data(f"field/{kind}").iterdir()):
        if far := record(case, "R1"):
            found = locate(case / "line.toml", record(case, "S1"), remote=far)
            yield case.name, found, truth(case)["distance_km"]


def percent_off(found, km):
    return 1e5 * abs(found.distance_km - km) / found.location.length_m


@pytest.mark.full
def test_the_tested_relays_faults_from_both_ends():
    results = list(from_both_ends("tested"))
    assert [name for name, found, km in results if (km is None) != (found.range_km is None)] == []
    on_line = [(found, km) for _, found, km in results if km is not None]
    errors = [percent_off(*each) for each in on_line]
    print(f"{len(errors)} of {len(results)}: median {np.median(errors):.2f} %, {max(errors):.2f} %")
    assert all(is_right(*each) for each in on_line)
    assert np.median(errors) <= 2 and max(errors) <= 4


@pytest.mark.full
def test_real_faults_from_both_ends():
    everywhere = list(from_both_ends("real"))
    assert all(found.range_km is None for _, found, km in everywhere if km is None)
    results = [each for each in everywhere if each[2] is not None]
    assert {name for name, found, km in results if not is_right(found, km)} == STATED_FROM_R
    turned = [
        (found, found.location.length_m / 1e3 - km if name in STATED_FROM_R else km)
        for name, found, km in results
    ]
    assert all(is_right(*each) for each in turned)
    for way, pairs in (("as written", [each[1:] for each in results]), ("turned", turned)):
        errors = [percent_off(*each) for each in pairs]
        print(f"{way}: median {np.median(errors):.3f} %, worst {max(errors):.2f} %")
        assert np.median(errors) <= 1.5


@pytest.mark.full
@pytest.mark.parametrize("name", ["2020-06-22", "2021-10-13"])
def test_waves_in_per_unit(name):
    case = need_data(f"field/real/{name}")
    near, far = (record(case / "waves", bay) for bay in ("S1", "R1"))
    found, known = locate(case / "line.toml", near, remote=far), truth(case)
    assert found.distance_km == pytest.approx(known["distance_km"], abs=known["doubt_km"])
    assert is_right(found, known["distance_km"])
