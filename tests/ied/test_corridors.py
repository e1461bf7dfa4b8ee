"""The relays' locations on the corridors of Calero's Figs. 1 and 11, and with two faults."""

import random
from statistics import median

import pytest

from linemath.network import FaultType
from tests.support.shots import (
    calero,
    error_percent,
    find,
    shoot,
    shoot_with,
    tripped,
    warning_codes,
)

STRONG = {"z1_ohm": [0.8, 11.6], "z0_ohm": [1.5, 15]}
WEAKER = {"z1_ohm": [4, 20], "z0_ohm": [9, 35]}
REAL_INSTRUMENTS = {
    "vt": "cvt",
    "ratio_error_bound_percent": 0.5,
    "angle_error_bound_deg": 0.3,
    "noise_v": 50,
    "noise_a": 1,
}


def section(length_km, *circuits):
    """Circuits 1 and 2 share a tower, as do 3 and 4. Between towers the coupling is weaker."""
    table = {
        "circuits": list(circuits),
        "length_km": length_km,
        "z1_ohm_per_km": [0.06, 0.48],
        "z0_ohm_per_km": [0.3, 1.26],
        "c1_nf_per_km": 9.1,
        "c0_nf_per_km": 5.9,
    }
    apart = [[a, b] for a in circuits for b in circuits if a <= 2 < b]
    coupling = [{"circuits": pair, "z0m_ohm_per_km": [0.22, 0.4]} for pair in apart]
    return table | {"z0m_ohm_per_km": [0.24, 0.7], "coupling": coupling} if circuits[1:] else table


def corridor(ends, *sections, **states):
    """`ends` is such as "SR PQ". Circuit 1 is always 40 km long, from S to R."""
    circuits = [
        {"number": n, "from_bus": near, "to_bus": far, "state": states.get(f"c{n}", "in_service")}
        for n, (near, far) in enumerate(ends.split(), start=1)
    ]
    buses = sorted(set(ends) - {" "})
    return {
        "line": {
            "frequency_hz": 60,
            "nominal_kv": 230,
            "circuit": circuits,
            "section": [*sections],
        },
        "source_s": None,
        "source_r": None,
        "source": [{"bus": bus, **(STRONG if bus in "SQ" else WEAKER)} for bus in buses],
        "load_angle_deg": 8,
    }


THREE = corridor("SR SR SR", section(40, 1, 2, 3))
FOUR = corridor("SR SR SR SR", section(40, 1, 2, 3, 4))
COMMON_BUSES = {
    "three circuits": THREE,
    "four circuits": FOUR,
    "one earthed, one open": corridor(
        "SR SR SR SR", section(40, 1, 2, 3, 4), c2="earthed", c4="open"
    ),
    "partly coupled": corridor("SR SR", section(25, 1, 2), section(15, 1), section(22, 2)),
    "one earth source": {"source_s__earthed": False},
}
ONE_COMMON_BUS = corridor("SR SQ", section(25, 1, 2), section(15, 1), section(10, 2))
OTHER_BUSES = {
    "Fig. 1(c)": corridor("SR PQ", section(8, 1), section(25, 1, 2), section(7, 1)),
    "Fig. 1(d)": corridor("SR PQ", section(15, 1), section(25, 1, 2), section(10, 2)),
    "a twin and a stranger": corridor("SR SR PQ", section(40, 1, 2, 3)),
}
CORRIDORS = COMMON_BUSES | {"Fig. 1(b)": ONE_COMMON_BUS} | OTHER_BUSES


def fault(kind, distance_km, rf_ohm=0, circuit=1, **more):
    return {"type": kind, "circuit": circuit, "distance_km": distance_km, "rf_ohm": rf_ohm, **more}


def holds_the_truth(shot, name):
    low_km, high_km = shot.ieds[name].location["range_km"]
    return low_km <= shot.true_km(name) <= high_km


@pytest.mark.parametrize("case", COMMON_BUSES.values(), ids=COMMON_BUSES)
def test_between_common_buses_a_resistive_fault_is_located_exactly(case):
    shot = shoot(**case, fault=fault("BG", 29, 20))
    assert tripped(shot) == {"S1", "R1"}
    for name in ("S1", "R1"):
        assert error_percent(shot, name) < 0.2
        assert holds_the_truth(shot, name)
        assert not warning_codes(shot.ieds[name].location)


def test_with_one_weak_earth_source_a_fault_is_not_mistaken_for_an_induced_current():
    shot = shoot(**COMMON_BUSES["one earth source"], fault=fault("CG", 38, 20))
    assert error_percent(shot, "S1") < 0.2


@pytest.mark.parametrize(("case", "circuit"), [(THREE, 2), (FOUR, 3)], ids=["three", "four"])
def test_equation_29_takes_each_neighbours_reply_with_its_own_z0m(case, circuit):
    shot = shoot(**case, fault=fault("AG", 34, circuit=circuit), clock__smp_synch=0)
    assert error_percent(shot, f"S{circuit}", "mutual") < 0.2
    assert error_percent(shot, f"S{circuit}", "takagi") > 10


def test_one_silent_neighbour_of_three_is_named_and_the_range_still_holds():
    shot = shoot_with(calero(**FOUR, fault=fault("AG", 30, 5)), without=["S3"])
    location = shot.ieds["S1"].location
    assert warning_codes(location) >= {"no_reply", "parallel_current_missing"}
    told = " ".join(each["message"] for each in location["warnings"]).lower()
    assert [n for n in (2, 3, 4) if f"circuit {n}" in told] == [3]
    assert "mutual" not in location["methods"]
    assert holds_the_truth(shot, "S1")


@pytest.mark.parametrize("distance_km", [15, 35], ids=["coupled part", "beyond it"])
def test_with_one_common_bus_only_that_end_is_compensated(distance_km):
    shot = shoot(**ONE_COMMON_BUS, fault=fault("AG", distance_km))
    assert max(error_percent(shot, "S1"), error_percent(shot, "S1", "mutual")) < 0.2
    assert error_percent(shot, "S1", "takagi") > 2
    assert "parallel_current_missing" in warning_codes(shot.ieds["R1"].location)
    assert holds_the_truth(shot, "R1")


@pytest.mark.parametrize("case", OTHER_BUSES.values(), ids=OTHER_BUSES)
def test_a_current_that_cannot_be_had_is_warned_of_and_the_range_holds(case):
    shot = shoot(**case, fault=fault("CG", 22, 20))
    assert tripped(shot) == {"S1", "R1"}
    for name in ("S1", "R1"):
        assert "parallel_current_missing" in warning_codes(shot.ieds[name].location)
        assert holds_the_truth(shot, name)


TWO_CIRCUITS = {
    "one tower, two phases": [fault("AG", 34, 5), fault("CG", 34, 5, 2)],
    "one tower, one phase in common": [fault("BG", 7.8, 1.2), fault("ABG", 7.8, 3.9, 2)],
    "one phase, two places": [fault("AG", 10, 5), fault("AG", 30, 5, 2)],
    "two phases, two places": [fault("AG", 10, 5), fault("BG", 30, 5, 2)],
    "masked until the first is cleared": [fault("BC", 14, 2), fault("BG", 14, 2, 2)],
    "one phase, the second tripped late": [fault("CG", 4, 2), fault("CG", 29, 20, 2)],
    "an earth fault beside three phases": [fault("ABC", 6, 4), fault("AG", 23, 14, 2)],
    "spreading": [fault("AG", 30, 10), fault("BG", 30, 10, 2, delay_ms=40)],
}


@pytest.mark.parametrize("faults", TWO_CIRCUITS.values(), ids=TWO_CIRCUITS)
def test_a_fault_on_both_circuits_is_never_placed_confidently_wrong(faults):
    shot = shoot(fault=faults)
    assert tripped(shot) == {"S1", "R1", "S2", "R2"}
    assert all(holds_the_truth(shot, name) for name in shot.ieds)
    assert {"parallel_tripped", "cross_country"} & warning_codes(shot.ieds["S2"].location)


def test_reclosing_is_blocked_when_a_second_fault_hides_that_one_is_in_the_cable():
    cable = {"name": "Cable", "circuit": 2, "from_km": 28, "to_km": 32, "no_reclose": True}
    shot = shoot(
        fault=TWO_CIRCUITS["one phase, two places"],
        line__area=[cable],
        reclose={"enabled": True, "dead_time_ms": 200},
    )
    assert shot.ieds["S2"].location["distance_km"] < 20
    assert [each["state"] for each in shot.ieds["S2"].reclose] == ["started", "blocked"]


@pytest.mark.parametrize(
    ("first", "second", "delay_ms"),
    [("AG", "BG", 8), ("AG", "BCG", 35), ("BC", "AG", 25), ("CA", "ABG", 0), ("ABC", "CG", 0)],
)
def test_an_evolving_or_uneven_fault_stays_within_the_range(first, second, delay_ms):
    shot = shoot(fault=[fault(first, 25, 3), fault(second, 25, 3, delay_ms=delay_ms)])
    assert holds_the_truth(shot, "S1")
    assert holds_the_truth(shot, "R1")


def test_two_phases_and_a_resistive_third_are_not_taken_for_one():
    shot = shoot(fault=[fault("BCG", 28.8, 3.5), fault("AG", 28.8, 17)])
    assert max(error_percent(shot, name) for name in ("S1", "R1")) < 0.2


def random_fault(rng, **fixed):
    kind = rng.choice([*FaultType, *3 * ["AG", "BG", "CG"]])
    rf_ohm = rng.uniform(0, 30 if len(kind) == 2 and kind.endswith("G") else 5)
    return fault(str(kind), rng.uniform(0.5, 39.5), rf_ohm) | fixed


def random_shot(rng, case, faults):
    faults[0]["inception_angle_deg"] = rng.uniform(0, 360)
    varied = {"load_angle_deg": rng.uniform(-15, 15), "seed": rng.randrange(10**6)}
    return shoot(**case | varied, fault=faults, instruments=REAL_INSTRUMENTS)


def judge(title, shots):
    """No range may miss without a warning. Returns the share that hold the truth."""
    held, errors, widths, refused = [], [], [], 0
    for shot in shots:
        assert tripped(shot) >= {"S1", "R1"}, shot.scenario.faults
        for name in sorted(tripped(shot)):
            location = shot.ieds[name].location
            assert shot.true_km(name) is not None, (name, shot.scenario.faults)
            if location["range_km"] is None:
                refused += 1
                continue
            held.append(holds_the_truth(shot, name))
            assert held[-1] or location["warnings"], (name, location, shot.scenario.faults)
            errors.append(error_percent(shot, name))
            widths.append((location["range_km"][1] - location["range_km"][0]) / 0.4)
    print(
        f"\n{title}: {sum(held)} of {len(held)} ranges hold, {refused} refused; median width "
        f"{median(widths):.1f} %; error {median(errors):.2f} / {max(errors):.1f} %"
    )
    return sum(held) / len(held)


@pytest.mark.full
@pytest.mark.parametrize("name", CORRIDORS)
def test_random_faults_with_real_instruments(name):
    rng = random.Random(name)
    shots = (random_shot(rng, CORRIDORS[name], [random_fault(rng)]) for _ in range(20))
    assert judge(name, shots) >= 0.97


def random_pair(rng, circuit):
    """On circuit 1 the fault evolves. On circuit 2 it may also start at once, or lie elsewhere."""
    first = random_fault(rng)
    delay_ms = rng.uniform(0, 50) if circuit == 1 or rng.random() < 0.5 else 0
    second = random_fault(rng, circuit=circuit, delay_ms=delay_ms)
    if circuit == 1 or rng.random() < 0.5:
        second["distance_km"] = first["distance_km"]
    return [first, second]


@pytest.mark.full
@pytest.mark.parametrize(("name", "circuit"), [("evolving", 1), ("cross-circuit", 2)])
def test_random_pairs_of_faults_with_real_instruments(name, circuit):
    rng = random.Random(name)
    assert judge(name, (random_shot(rng, {}, random_pair(rng, circuit)) for _ in range(50))) == 1


def test_a_relay_that_is_told_no_positions_keeps_its_reach_with_the_other_circuit_earthed():
    def unbind(root):
        for each in find(root, "//s:ExtRef[contains(@intAddr, 'Parallel')][@doName='Pos']"):
            each.getparent().remove(each)
        for each in find(root, "//s:SettingControl"):
            each.set("actSG", "1")

    def element(distance_km):
        keys = {"line__parallel_state": "earthed", "protection__pilot": "none", "fault__rf_ohm": 0}
        scenario = calero(**keys, fault__distance_km=distance_km)
        return shoot_with(scenario, unbind, without=("R1",)).ieds["S1"].element[:2]

    assert (element(26), element(38)) == ("Z1", "Z2")
