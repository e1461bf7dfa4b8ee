"""What a seed stands for: a station, and one or two things that happen to it.

`SHOTS_PER_STATION` seeds in a row share a station, so that its SCD and its network are built once.
"""

import functools
import math

import numpy as np

from tests.support import systems
from tests.support.hard_shots import FUSES
from tests.support.random_faults import log_uniform, pick, random_fault
from twinline.errors import TwinlineError
from twinline.files.scenario import make_scenario

SHOTS_PER_STATION = 10
SYSTEMS = {
    systems.system: 0.45,
    systems.equipped: 0.4,
    systems.compensated: 0.1,
    systems.tapped: 0.05,
}
STATES = {"in_service": 0.7, "none": 0.2, "open": 0.05, "earthed": 0.05}
SCHEMES = {
    (): 0.7,
    (("pilot", "blocking"),): 0.1,
    (("tripping", "single_pole"),): 0.1,
    (("differential", True),): 0.1,
}


def scenario_of(seed):
    station, rng = _station(seed // SHOTS_PER_STATION), np.random.default_rng([2, seed])
    events = [_weighted(rng, EVENTS)]
    if rng.random() < 0.6:
        events.append(_weighted(rng, EVENTS))
    events = sorted(events, key=list(EVENTS).index)
    if fault not in events and len(events) == 1 and rng.random() < 0.5:
        events.insert(0, fault)
    keys = {"seed": seed, "name": f"campaign-{seed}"}
    for event in events:
        event(rng, station.network, keys)
    return station.varied(keys)


def _weighted(rng, weights):
    shares = np.array(list(weights.values()))
    return list(weights)[rng.choice(len(shares), p=shares / shares.sum())]


@functools.lru_cache(maxsize=1)
def _station(number):
    rng = np.random.default_rng([1, number])
    while True:
        data = _weighted(rng, SYSTEMS)(rng, _weighted(rng, STATES))
        data["protection"] = dict(_weighted(rng, SCHEMES))
        try:
            network = make_scenario(data).network
        except TwinlineError:  # it resonates, or a varistor conducts under load
            continue
        cts, class_3p = rng.random() < 0.4, rng.random() < 0.25
        data["bay"] = {
            bay.name: {
                "instruments": (_ct(rng, network) if cts else {}) | (_vt(rng) if class_3p else {}),
                "breaker": {"open_cycles": rng.uniform(2, 4)},
            }
            for bay in network.terminals
        }
        return make_scenario(data | {"fault": []})


def _ct(rng, network):
    """It saturates at 1 to 16 times the symmetrical current of a fault at the far bus."""
    line_ohm = abs(network.z1_ohm(1))
    source_ohm = min(abs(each.z1_ohm) for each in network.sources)
    through_a = _phase_v(network) / (line_ohm + source_ohm)
    knee_v = min(max(log_uniform(rng, 1, 16) * through_a / 400 * 2, 30), 10_000)
    return {"ct": "saturating", "ct_saturation_v": knee_v, "ct_remanence_bound": 0.8}


def _vt(rng):
    """With the errors that every channel draws, up to the 3 % and 2° of class 3P."""
    return {
        "ratio_error_percent": [*rng.uniform(-2, 2, 3).tolist(), 0, 0, 0],
        "angle_error_deg": [*rng.uniform(-1.4, 1.4, 3).tolist(), 0, 0, 0],
    }


def _phase_v(network):
    return network.nominal_v("S") / math.sqrt(3)


def _bays(network):
    return [t.name for t in network.terminals if network.circuit(t.circuit).state == "in_service"]


def _when_ms(rng, earliest_ms, latest_ms):
    """Before the inception or after it, and often close to it."""
    return (
        pick(rng, [-1, 1]) * log_uniform(rng, 0.5, 30)
        if rng.random() < 0.4
        else rng.uniform(earliest_ms, latest_ms)
    )


def fault(rng, network, keys):
    """A fault off the lines is cleared by its own protection, before zone 2 runs out."""
    earlier = keys.get("fault", [])
    if rng.random() < 0.6:
        circuit = int(pick(rng, _bays(network))[-1])
        along = pick(rng, [0, 1, rng.uniform(0, 0.05), rng.uniform(0.95, 1), *rng.uniform(0, 1, 6)])
        place = {"circuit": circuit, "distance_pu": along}
        if (taps := network.taps_of(circuit)) and rng.random() < 0.3:
            along_m = taps[0].distance_m + max(along, 0.01) * taps[0].length_m
            place = {"circuit": circuit, "leg": taps[0].bus, "distance_km": 0.9999 * along_m / 1e3}
    else:
        place = {"bus": pick(rng, _bays(network))[:-1], "duration_ms": rng.uniform(40, 160)}
        if network.source(place["bus"]) and rng.random() < 0.4:
            place["beyond_km"] = log_uniform(rng, 0.01, 0.5) * network.length_m(1) / 1e3
    drawn = random_fault(rng, pick(rng, [5, 20, 50]), **place)
    if rng.random() < 0.15:
        most_ohm = _phase_v(network) / 280 if drawn["type"][1] == "G" else 100
        drawn["rf_ohm"] = log_uniform(rng, 0.15, 1) * most_ohm
    if earlier:
        del drawn["inception_angle_deg"]
        drawn["delay_ms"] = pick(rng, [0, log_uniform(rng, 0.2, 100), rng.uniform(0, 100)])
    keys["fault"] = [*earlier, drawn]


def fuse(rng, network, keys):
    instruments = f"bay.{pick(rng, _bays(network))}.instruments"
    keys[f"{instruments}.blown_fuses"] = pick(rng, [*FUSES, "ABC"])
    keys[f"{instruments}.fuse_delay_ms"] = _when_ms(rng, -pick(rng, [100, 400]), 60)


def swing(rng, network, keys):
    """S slips at up to 7 Hz, or swings out as far as 180° and back."""
    if rng.random() < 0.6:
        slip_hz = log_uniform(rng, 0.5, 7)
        drawn = {"slip_hz": slip_hz * pick(rng, [1, -1]), "ramp_ms": rng.uniform(100, 400)}
        drawn["duration_ms"] = min(400 + 1200 / slip_hz, 2000)
    else:
        load_deg = math.degrees(network.source("S").angle_rad)
        drawn = {"peak_deg": pick(rng, [1, -1]) * rng.uniform(60, 180) - load_deg}
        drawn["duration_ms"] = rng.uniform(500, 1500)
    if "fault" in keys:
        within_ms = -rng.uniform(0.1, 0.8) * drawn["duration_ms"]
        drawn["delay_ms"] = pick(rng, [within_ms, rng.uniform(0, 100)])
    keys["swing"] = [drawn]


def switching(rng, network, keys):
    """A breaker opens or closes, a dead line is energised, or one of two sources is lost."""
    bay, action = pick(rng, _bays(network)), pick(rng, ["open", "close"])
    operation = {"bay": bay, "action": action, "delay_ms": _when_ms(rng, -100, 150)}
    if action == "close":
        dead = [each for each in _bays(network) if each[-1] == bay[-1]]
        keys |= {f"bay.{each}.breaker.closed": False for each in pick(rng, [[bay], dead])}
    elif len(network.sources) > 1 and network.length_m(1) < 150e3 and rng.random() < 0.25:
        operation["source"] = operation.pop("bay")[:-1]
        if not network.source(operation["source"]):
            operation["source"] = "S"
    keys["switching"] = [*keys.get("switching", []), operation]


def frame_loss(rng, network, keys):
    """A few frames for good, or any share for a while: of Sampled Values, or of all that a unit or
    a relay sends. A relay may also lose its pilot channel for good."""
    bay = pick(rng, _bays(network))
    stream = pick(rng, [f"MU_{bay}MU0101", f"MU_{bay}MU0101", f"MU_{bay}", bay])
    loss = {"kind": "loss", "stream": stream, "start_ms": _when_ms(rng, -150, 60)}
    if rng.random() < 0.4:
        loss["amount"] = log_uniform(rng, 0.002, 0.1)
    else:
        loss["amount"] = pick(rng, [1, rng.uniform(0.1, 1)])
        loss["duration_ms"] = log_uniform(rng, 0.3, 150)
    keys["impairment"] = [*keys.get("impairment", []), loss]


def lost_clock(rng, network, keys):
    """A unit has long run free, and says so; or it loses its clock now, and may find it again."""
    bay = pick(rng, _bays(network))
    if rng.random() < 0.5:
        keys[f"bay.{bay}.clock"] = {"smp_synch": 0, "error_us": rng.uniform(-2000, 2000)}
        return
    lost = {"kind": "lost_sync", "stream": f"MU_{bay}MU0101", "start_ms": _when_ms(rng, -150, 60)}
    if rng.random() < 0.5:
        lost["duration_ms"] = log_uniform(rng, 1, 300)
    keys["impairment"] = [*keys.get("impairment", []), lost]


EVENTS = {fault: 0.5, fuse: 0.12, swing: 0.1, switching: 0.12, frame_loss: 0.1, lost_clock: 0.06}
