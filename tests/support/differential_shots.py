"""Seeded kinds of shot for the line differential, with every other element off.

They take and give what those of `hard_shots` do.
"""

from tests.support import systems
from tests.support.hard_shots import FAULTED, FUSES
from tests.support.judge import Right
from tests.support.random_faults import TYPES, log_uniform, pick, random_fault

ALONE = {"differential": True, "pilot": "none"} | dict.fromkeys(
    (
        *("zone1_trips", "zone2_trips", "fast_zone1", "earth_fault", "switch_onto_fault"),
        *("overcurrent", "intertrip", "breaker_failure"),
    ),
    False,
)
OTHER = frozenset({"S2", "R2"})


def _alone(data):
    return data | {"protection": ALONE}


def _state(rng):
    return pick(rng, ["in_service", "none"])


def _any_line(rng):
    kind = systems.compensated if rng.random() < 0.15 else systems.equipped
    return _alone(kind(rng, _state(rng)))


def _on(rng, circuit=1):
    return {"circuit": circuit, "distance_pu": pick(rng, [0.01, 0.99, *rng.uniform(0, 1, 4)])}


def _elsewhere(rng, data, most_ohm=10):
    if data["line"]["parallel_state"] == "in_service" and rng.random() < 0.3:
        return data | {"fault": [random_fault(rng, most_ohm, **_on(rng, 2))]}, OTHER
    place = {"bus": pick(rng, "SR"), "duration_ms": rng.uniform(40, 300)}
    return data | {"fault": [random_fault(rng, most_ohm, **place)]}, frozenset()


def _small_cts(rng, least_v, names=("S1", "R1")):
    """A knee of 400 V passes 80 kA with no offset, and one of 2 V passes 400 A."""
    return {
        name: {
            "instruments": {
                "ct": "saturating",
                "ct_saturation_v": log_uniform(rng, least_v, 200),
                "ct_remanence": rng.choice([-0.8, 0.8, rng.uniform(-0.8, 0.8)], 3).tolist(),
            }
        }
        for name in pick(rng, [names[:1], names[1:], names, names])
    }


def earth_fault_of_300_ohm(rng):
    while (data := systems.system(rng, _state(rng)))["line"]["nominal_kv"] < 230:
        pass
    fault = random_fault(rng, **_on(rng)) | {"type": pick(rng, TYPES[:3]), "rf_ohm": 300}
    fault.pop("rf_phase_ohm", None)
    return _alone(data) | {"fault": [fault]}, Right(FAULTED, 50, fault["type"])


def fault_on_the_line(rng):
    fault = random_fault(rng, 30, **_on(rng))
    return _any_line(rng) | {"fault": [fault]}, Right(FAULTED, 50, fault["type"])


def fault_on_the_line_with_saturation(rng):
    data = _alone(systems.system(rng, _state(rng), sir=(0.1, 3)))
    fault = random_fault(rng, 5, **_on(rng))
    return data | {"fault": [fault], "bay": _small_cts(rng, 15)}, Right(FAULTED, 60)


def fault_elsewhere(rng):
    data, trip = _elsewhere(rng, _any_line(rng))
    return data, Right(trip)


def fault_elsewhere_with_saturation(rng):
    data, trip = _elsewhere(rng, _alone(systems.system(rng, _state(rng), sir=(0.1, 3))), 3)
    return data | {"bay": _small_cts(rng, 2)}, Right(trip)


def fault_spreads_to_the_line_with_saturation(rng):
    data = _alone(systems.system(rng, _state(rng), sir=(0.1, 3)))
    first, second = rng.permutation(TYPES[:3])[:2].tolist()
    delay_ms = rng.uniform(5, 80)
    faults = [
        {"type": first, "bus": pick(rng, "SR"), "inception_angle_deg": rng.uniform(0, 360)},
        {"type": second, "delay_ms": delay_ms, **_on(rng)},
    ]
    return data | {"fault": faults, "bay": _small_cts(rng, 15)}, Right(FAULTED, delay_ms + 100)


def energising(rng):
    """A long line is closed at one end, pole by pole, or opened there."""
    while (data := _any_line(rng))["line"]["length_km"] < pick(rng, [10, 150]):
        pass
    name, other = ("S1", "R1") if "source_r" not in data else rng.permutation(["S1", "R1"]).tolist()
    action = pick(rng, ["close", "close", "open"])
    closed = {name: action == "open", other: rng.random() < 0.2}
    at_ms = rng.uniform(0, 20)
    return data | {
        "bay": {each: {"breaker": {"closed": closed[each]}} for each in closed},
        "switching": [
            {"bay": name, "action": action, "poles": pole, "delay_ms": at_ms + rng.uniform(0, 5)}
            for pole in "ABC"
        ],
    }, Right()


def fuse_and_fault_elsewhere(rng):
    data, trip = _elsewhere(rng, _any_line(rng))
    blown = {"blown_fuses": pick(rng, FUSES), "fuse_delay_ms": -rng.uniform(0, 150)}
    name = pick(rng, ["S1", "R1"])
    return data | {"bay": {name: {"instruments": blown}}}, Right(trip, fuse=name)


def bad_channel_and_fault_elsewhere(rng):
    data, trip = _elsewhere(rng, _any_line(rng))
    kind, amount = pick(
        rng,
        [
            ("loss", rng.uniform(0.02, 0.6)),
            ("loss", 1.0),
            ("delay", rng.uniform(0.001, 0.15)),
            ("duplicate", 0.5),
            ("lost_sync", 0.0),
            ("bad_quality", 2.0),
            ("counter_jump", float(pick(rng, [-1, 1]) * round(log_uniform(rng, 1, 60)))),
        ],
    )
    # A counter that jumps within a fault, or by whole cycles, cannot be told from a fault.
    start_ms = -rng.uniform(60, 150) if kind == "counter_jump" else rng.uniform(-80, 30)
    spoilt = {"kind": kind, "amount": amount, "stream": f"MU_{pick(rng, 'SR')}1MU0101"}
    lasting_ms = pick(rng, [log_uniform(rng, 1, 30 if kind == "counter_jump" else 100), 1000])
    spoilt |= {"start_ms": start_ms, "duration_ms": lasting_ms}
    return data | {"impairment": [spoilt], "bay": _small_cts(rng, 15)}, Right(trip)


def lossy_channel_and_fault_on_the_line(rng):
    data, right = earth_fault_of_300_ohm(rng)
    loss = {"kind": "loss", "amount": 0.1, "start_ms": -100}
    return data | {"impairment": [loss | {"stream": f"MU_{e}1MU0101"} for e in "SR"]}, right


def clock_error_and_fault_elsewhere(rng):
    data, trip = _elsewhere(rng, _any_line(rng))
    clock = {"error_us": pick(rng, [-1, 1]) * rng.uniform(0, 2000)}
    return data | {"bay": {pick(rng, ["S1", "R1"]): {"clock": clock}}}, Right(trip)


def three_ends_fault_on_the_line(rng):
    data = _alone(systems.tapped(rng))
    tap = data["line"]["tap"][0]
    on_leg = {"leg": "T", "distance_km": tap["distance_km"] + rng.random() * tap["length_km"]}
    fault = random_fault(rng, 30, **pick(rng, [_on(rng), on_leg]))
    if fault["type"] in TYPES[:3] and data["line"]["nominal_kv"] >= 230:
        fault["rf_ohm"] = pick(rng, [fault["rf_ohm"], 300])
    return data | {"fault": [fault]}, Right(FAULTED | {"T1"}, 50, fault["type"])


def three_ends_fault_elsewhere_with_saturation(rng):
    fault = random_fault(rng, 3, bus=pick(rng, "SRT"), duration_ms=rng.uniform(40, 300))
    return _alone(systems.tapped(rng)) | {
        "fault": [fault],
        "bay": _small_cts(rng, 5, ("S1", "R1", "T1")),
    }, Right()


def single_pole(rng):
    """A passing earth fault, and in a third of the shots another phase's on the other circuit."""
    # On a longer line the secondary arc may outlast the dead time.
    data = systems.system(rng, "in_service", km=(2, 120), sir=(0.1, 10))
    kinds = rng.permutation(TYPES[:3])[: 1 + (rng.random() < 0.33)].tolist()
    place, most_ohm = _on(rng)["distance_pu"], data["line"]["nominal_kv"]
    faults = [
        {"type": kind, "circuit": n, "distance_pu": place, "transient": True}
        | {"rf_ohm": pick(rng, [0, 10, rng.uniform(0, most_ohm)])}
        for n, kind in enumerate(kinds, 1)
    ]
    faults[0]["inception_angle_deg"] = rng.uniform(0, 360)
    data |= {"protection": ALONE | {"tripping": "single_pole"}, "reclose": {"enabled": True}}
    poles = {str(n): [kind[0]] for n, kind in enumerate(kinds, 1)}
    return data | {"fault": faults}, Right(FAULTED | (OTHER if kinds[1:] else set()), poles=poles)


KINDS = (
    earth_fault_of_300_ohm,
    fault_on_the_line,
    fault_on_the_line_with_saturation,
    fault_elsewhere,
    fault_elsewhere_with_saturation,
    fault_spreads_to_the_line_with_saturation,
    energising,
    fuse_and_fault_elsewhere,
    bad_channel_and_fault_elsewhere,
    lossy_channel_and_fault_on_the_line,
    clock_error_and_fault_elsewhere,
    three_ends_fault_on_the_line,
    three_ends_fault_elsewhere_with_saturation,
    single_pole,
)
