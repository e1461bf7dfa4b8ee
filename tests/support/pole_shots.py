"""Seeded kinds of shot for single-pole tripping, reclosing and back-up, on lines of every size.

They take and give what those of `hard_shots` do.
"""

from tests.support.hard_shots import FAULTED, FUSES
from tests.support.judge import Right
from tests.support.random_faults import log_uniform, pick, random_fault
from tests.support.systems import equipped, system
from tests.support.wide_shots import OTHER

BOTH = FAULTED | OTHER


def _place(rng, circuit):
    return {"circuit": circuit, "distance_pu": pick(rng, [0.01, 0.99, *rng.uniform(0, 1, 6)])}


def _earth_fault(rng, phase, circuit=1, most_ohm=100):
    rf_ohm = pick(rng, [0, rng.uniform(0, 20), rng.uniform(0, most_ohm)])
    return {"type": f"{phase}G", "rf_ohm": rf_ohm, **_place(rng, circuit)}


def _first(rng, fault):
    return fault | {"inception_angle_deg": rng.uniform(0, 360)}


def _single_pole(data):
    return data | {"protection": data["protection"] | {"tripping": "single_pole"}}


def _any_state(rng):
    return pick(rng, ["in_service", "in_service", "in_service", "open", "none"])


def _reclosing(rng, state=None):
    """On a line short enough for the secondary arc to go out."""
    data = system(rng, state or _any_state(rng), km=(2, 150))
    return data | {"reclose": {"enabled": True, "dead_time_ms": 400}}


def one_earth_fault(rng):
    phase, data = pick(rng, "ABC"), _single_pole(equipped(rng, _any_state(rng)))
    fault = _first(rng, _earth_fault(rng, phase))
    return data | {"fault": [fault]}, Right(FAULTED, 150, poles={"1": [phase]})


def faults_on_both_circuits(rng):
    """On one tower or anywhere, at once or in turn, and mostly on unlike phases."""
    one, other = rng.permutation(list("ABC"))[:2].tolist()
    other = one if rng.random() < 0.15 else other
    first, second = _first(rng, _earth_fault(rng, one)), _earth_fault(rng, other, 2)
    if rng.random() < 0.5:
        second["distance_pu"] = first["distance_pu"]
    second["delay_ms"] = pick(rng, [0, 0, log_uniform(rng, 1, 150)])
    data = _single_pole(system(rng)) | {"fault": [first, second]}
    return data, Right(BOTH, second["delay_ms"] + 300, poles={"1": [one], "2": [other]})


def earth_faults(rng):
    """A fifth are on both circuits."""
    return (faults_on_both_circuits if rng.random() < 0.2 else one_earth_fault)(rng)


def several_phases(rng):
    while len((fault := random_fault(rng, 15, **_place(rng, 1)))["type"].rstrip("G")) == 1:
        pass
    data = _single_pole(equipped(rng, _any_state(rng))) | {"fault": [fault]}
    return data, Right(FAULTED, 100, poles={"1": ["ABC"]})


def evolving_fault(rng):
    """A second phase, before the first pole has opened or in its dead time."""
    one, other = rng.permutation(list("ABC"))[:2].tolist()
    first, second = _first(rng, _earth_fault(rng, one, 1, 20)), _earth_fault(rng, other, 1, 50)
    if rng.random() < 0.6:
        second["distance_pu"] = first["distance_pu"]
    second["delay_ms"] = rng.uniform(60, pick(rng, [130, 400]))
    data = _single_pole(system(rng, _any_state(rng))) | {"fault": [first, second]}
    return data, Right(FAULTED, 60, poles={"1": [one, "ABC"]})


def fault_elsewhere_in_the_dead_time(rng):
    phase, data = pick(rng, "ABC"), _single_pole(system(rng))
    second = random_fault(rng, 10, bus=pick(rng, "SR"), delay_ms=rng.uniform(60, 300))
    del second["inception_angle_deg"]
    faults = [_first(rng, _earth_fault(rng, phase, 1, 20)), second]
    return data | {"fault": faults}, Right(FAULTED, 60, poles={"1": [phase]})


def single_pole_reclosure(rng):
    phase, lasts = pick(rng, "ABC"), rng.random() < 0.4
    fault = _first(rng, _earth_fault(rng, phase)) | ({} if lasts else {"duration_ms": 250})
    poles = {"1": [phase, "ABC"] if lasts else [phase]}
    data = _single_pole(_reclosing(rng)) | {"fault": [fault]}
    return data, Right(FAULTED, 150, poles=poles, closed=not lasts)


def reclosure_of_both_circuits(rng):
    one, other = rng.permutation(list("ABC"))[:2].tolist()
    first = _first(rng, _earth_fault(rng, one, 1, 20)) | {"duration_ms": 250}
    second, lasts = first | {"type": f"{other}G", "circuit": 2}, rng.random() < 0.5
    for key in ("inception_angle_deg", *["duration_ms"] * lasts):
        del second[key]
    poles = {"1": [one], "2": [other, "ABC"] if lasts else [other]}
    data = _single_pole(_reclosing(rng, "in_service")) | {"fault": [first, second]}
    return data, Right(BOTH, 150, poles=poles, closed=None if lasts else True)


def three_pole_reclosure(rng):
    fault = random_fault(rng, 10, transient=True, **_place(rng, 1))
    data = equipped(rng, _any_state(rng)) | {"reclose": {"enabled": True}, "fault": [fault]}
    return data, Right(FAULTED, 150, poles={"1": ["ABC"]}, closed=True)


def stuck_breaker(rng):
    """In every bay or in one; one pole or all three."""
    data, fault = equipped(rng, _any_state(rng)), random_fault(rng, 30, **_place(rng, 1))
    data = _single_pole(data) if rng.random() < 0.4 else data
    stuck = {"breaker": {"stuck": pick(rng, ["ABC", fault["type"][0]])}}
    where = pick(rng, [stuck, {"bay": {"S1": stuck}}, {"bay": {"R1": stuck}}])
    return data | where | {"fault": [fault]}, Right(FAULTED, 150, cleared_ms=300)


def _without_voltage(rng, data, names):
    blown = {
        "blown_fuses": pick(rng, [*FUSES, "ABC", "ABC"]),
        "fuse_delay_ms": -rng.uniform(30, 300),
    }
    return data | {"bay": {name: {"instruments": blown} for name in names}}


def fault_with_no_voltage(rng):
    """Perhaps with no load to stand in for it, or no pilot."""
    data, name = system(rng, _any_state(rng)), pick(rng, ["S1", "R1"])
    data["protection"] = {"pilot": pick(rng, ["pott", "blocking", "none"])}
    data = _without_voltage(rng, data, [name]) | {"fault": [random_fault(rng, 5, **_place(rng, 1))]}
    return data, Right(FAULTED, 2000 if data["protection"]["pilot"] == "none" else 120, fuse=name)


def fuse_in_a_fault_elsewhere(rng):
    data, name = system(rng), pick(rng, ["S1", "R1"])
    blown = {
        "blown_fuses": pick(rng, FUSES),
        "fuse_delay_ms": pick(rng, [0, *rng.uniform(0, 60, 3)]),
    }
    at_bus = rng.random() < 0.5
    fault = random_fault(rng, 10, **({"bus": pick(rng, "SR")} if at_bus else _place(rng, 2)))
    data |= {"bay": {name: {"instruments": blown}}, "fault": [fault]}
    return data, Right(frozenset() if at_bus else OTHER, fuse=name)


KINDS = (
    one_earth_fault,
    faults_on_both_circuits,
    several_phases,
    evolving_fault,
    fault_elsewhere_in_the_dead_time,
    single_pole_reclosure,
    reclosure_of_both_circuits,
    three_pole_reclosure,
    stuck_breaker,
    fault_with_no_voltage,
    fuse_in_a_fault_elsewhere,
)
