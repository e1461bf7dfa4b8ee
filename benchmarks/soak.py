"""The lab's daemons, left to themselves with a random fault every 20 s. It needs root.

The relays trip single poles and reclose. It fails on a false or missed trip, a wrong pole, location
or reclosure, a lost sample or event, and on a process whose memory or open files grow. Late samples
are reported as measured, on a spare port of the switch.
"""

import argparse
import json
import os
import sys
import tempfile
import time
from collections import Counter, defaultdict
from contextlib import ExitStack
from datetime import datetime
from operator import attrgetter
from pathlib import Path
from statistics import median, median_low

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
import tomlkit

import twinline  # noqa: F401  (sets up the kernel cache)
from ied.events import TripEvent
from merging_unit.events import FaultEvent
from processbus.frames import NO_FRAMES
from processbus.streams import SvStream
from processbus.subscribe.subscriber import ARRIVAL, INDEX, Subscriber
from tests.support.daemon_lab import RELAYS, SPARE_PORT, daemon_lab
from tests.support.judge import Right, mistakes, trip_times_ms
from tests.support.lan import mqtt_messages
from tests.support.processes import descendants
from twinline.analysis.inspection.capture import expected_by
from twinline.console.events import as_entry, shot_events
from twinline.files.scenario import demo_scenario, load_scenario
from twinline.lab.shot.result import Shot
from twinline.lab.shot.station import load_station
from twinline.lab.station_file import build_scd
from twinline.runtime.clock import Clock
from twinline.runtime.priority import ask_for_real_time
from twinline.runtime.reporting.event_json import utc
from twinline.runtime.wire.lateness import LATE_NS
from twinline.runtime.wire.ports import FrameFilter, Ports

PERIOD_S = 20
SHOT_NS = (PERIOD_S // 2 - 1) * 10**9  # until just before the line is restored
FLAT_MB = 1.0  # from the second quarter of the run to the last; the first is for warming up
LEAST_MINUTES_TO_BE_FLAT = 8  # a daemon collects its old garbage only once a minute
LOSSES = ("samples_missing", "frames_dropped", "frames_unsent", "plant_stalled")
LENGTH_KM = 40
CHANGES = {
    "protection": {"tripping": "single_pole"},
    "reclose": {"enabled": True, "reclaim_time_ms": 3000},
    "random": {
        "shots": 1000,
        "fault.type": [*("AG", "BG", "CG") * 4, "AB", "BC", "CA", "ABG", "BCG", "CAG", "ABC"],
        "fault.circuit": [1, 2],
        "fault.distance_km": {"from": 1, "to": LENGTH_KM - 1},
        "fault.rf_ohm": {"from": 0, "to": 20},
        "fault.inception_angle_deg": {"from": 0, "to": 360},
        "fault.transient": [True, True, False],
    },
}
TAP_PRIORITY = 10  # real time, but below the devices


class Tap:
    """Counts samples. Their smpCnt says when each was due, since all here share one clock."""

    def __init__(self, scd):
        streams = [each for each in expected_by(scd).streams if isinstance(each, SvStream)]
        self.samples = self.late = self.worst_ns = 0
        self._rate_hz = streams[0].rate_hz
        self._subscriber = Subscriber(streams, (), accept_simulated=True)
        self._subscriber.receive(0, NO_FRAMES)

    def take(self, now_ns, frames):
        rows = self._subscriber.receive(now_ns, frames).samples
        seconds, count = np.divmod(rows[:, INDEX], self._rate_hz)
        lateness_ns = rows[:, ARRIVAL] - seconds * 10**9 - count * 10**9 // self._rate_hz
        self.samples += len(rows)
        self.late += int((lateness_ns > LATE_NS).sum())
        self.worst_ns = int(lateness_ns.max(initial=self.worst_ns))

    @property
    def lost(self):
        return sum(status.missing for status in self._subscriber.status().values())


def usage(pid):
    """Memory of its own in MB, which shared libraries do not blur, and open files."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.split("RssAnon:")[1].split()[0]) / 1024, len(os.listdir(f"/proc/{pid}/fd"))


def watch(lab, tap, until_s):
    """Gives each process's usage, once a second. A process that ends is an error."""
    pids = {"broker": lab.broker.process.pid}
    for name, running in lab.running.items():
        pids[name] = running.process.pid
        children = enumerate(sorted(descendants(pids[name])), start=1)
        pids |= {f"{name} child {number}": pid for number, pid in children}
    clock, usages = Clock(), defaultdict(list)
    with Ports.open([SPARE_PORT], clock, FrameFilter.of_everything(), armed=False) as ports:
        ask_for_real_time(TAP_PRIORITY)
        for end_ns in range(clock.now_ns() + 10**9, round(until_s * 1e9), 10**9):
            while clock.now_ns() < end_ns:
                time.sleep(0.05)
                frames = ports.read()
                tap.take(clock.now_ns(), frames)
            for name, pid in pids.items():
                try:
                    usages[name].append(usage(pid))
                except (OSError, IndexError):
                    sys.exit(f"FAILED: {name} has ended. {lab.running[name.split()[0]].err}")
    return usages


def at_s(event):
    return datetime.fromisoformat(event["time"]).timestamp()


def expected(fault):
    """Onto a lasting fault, the synchronism check lets only one end reclose three poles."""
    phases, circuit = fault.type.removesuffix("G"), str(fault.circuit)
    if len(phases) == 1:
        poles = [phases] if fault.transient else [phases, "ABC"]
    else:
        poles = ["ABC"] if fault.transient else None
    ends = frozenset(name for name in RELAYS if name.endswith(circuit))
    return Right(ends, poles=poles and {circuit: poles}, closed=fault.transient)


def wrong_in(shot):
    """What the judge of shots finds, and then the locations and how each reclosure ended."""
    (fault,) = shot.scenario.faults
    yield from (("wrong decisions", text) for text in mistakes(shot, expected(fault)))
    for name, outcome in shot.ieds.items():
        if not outcome.tripped:
            continue
        range_km = outcome.location and outcome.location["range_km"]
        if not (range_km and range_km[0] <= shot.true_km(name) <= range_km[1]):
            yield "wrong or missing locations", f"{name} located {outcome.location}"
        states = [each["state"] for each in outcome.reclose]
        if states[-1:] != ["successful" if fault.transient else "blocked"]:
            yield "wrong reclosures", f"{name} reported {states}"


def judge_shots(logged, scenario, station):
    """`logged` holds the events of all the daemons, as JSON."""
    entries = sorted((as_entry(each["ied"], each) for each in logged), key=attrgetter("time_ns"))
    events = list(shot_events(entries))
    inceptions_ns = [each.time_ns for each in events if isinstance(each, FaultEvent)]
    counts = dict.fromkeys(("wrong decisions", "wrong or missing locations", "wrong reclosures"), 0)
    stray_trips, trips_ms = sum(isinstance(each, TripEvent) for each in events), []
    for inception_ns, case in zip(inceptions_ns, scenario.cases, strict=False):
        own = [each for each in events if 0 <= each.time_ns - inception_ns < SHOT_NS]
        shot = Shot(scenario.varied(case), station, "live", inception_ns, own)
        stray_trips -= sum(isinstance(each, TripEvent) for each in own)
        trips_ms += trip_times_ms(shot)
        for kind, text in wrong_in(shot):
            print(f"At {utc(inception_ns):%H:%M:%S}, {text}. The fault: {case}")
            counts[kind] += 1
    if trips_ms:
        print(
            f"{len(inceptions_ns)} shots and {len(trips_ms)} first trips, after "
            f"{median(trips_ms):.1f} ms at the median and {max(trips_ms):.1f} ms at most"
        )
    return counts | {"trips between shots": stray_trips}


def judge_samples(lab, tap):
    start_s = at_s(lab.events("heard")[0])
    alarms = Counter(event["code"] for event in lab.events("alarm") if at_s(event) > start_s)
    print(
        f"{tap.samples} samples: {tap.late} over {LATE_NS / 1e6:g} ms late, "
        f"the worst by {tap.worst_ns / 1e6:.1f} ms"
    )
    print("Alarms:", ", ".join(f"{code} {count}" for code, count in alarms.items()) or "none")
    losses = sum(alarms[code] for code in LOSSES)
    counts = {"samples lost on the wire": tap.lost, "alarms of lost samples": losses}
    return counts | {"taps that heard no sample": int(not tap.samples)}


def judge_delivery(lab, messages):
    delivered = {json.loads(text)["id"] for topic, text, _ in messages if "/status" not in topic}
    logged = {event["id"] for event in lab.events("trip") + lab.events("location")}
    recorded = sum(Path(event["path"]).exists() for event in lab.events("record", ied="S1"))
    return {
        "events not delivered by MQTT": len(logged - delivered),
        "trips of S1 without a record": max(len(lab.events("trip", ied="S1")) - recorded, 0),
    }


def judge_usage(usages, minutes):
    grown = 0
    print(f"{'Process':14} {'Memory, MB':>16} {'Open files':>12}")
    for name, readings in usages.items():
        quarter = len(readings) // 4
        (early_mb, early_files), (late_mb, late_files) = (
            map(median_low, zip(*part, strict=True))
            for part in (readings[quarter : 2 * quarter], readings[-quarter:])
        )
        print(f"{name:14} {early_mb:6.1f} to {late_mb:6.1f} {early_files:6} to {late_files:2}")
        grown += late_mb - early_mb > FLAT_MB or late_files > early_files
    if minutes < LEAST_MINUTES_TO_BE_FLAT:
        print(f"Growth is not judged in under {LEAST_MINUTES_TO_BE_FLAT} minutes.")
        return {}
    return {"processes that grew": grown}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=int, default=60)
    minutes = parser.parse_args().minutes
    if os.geteuid() or minutes < 1:
        parser.error("it needs root, for a private network, and at least a minute")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        scenario, scd = folder / "soak.toml", folder / "soak.scd"
        scenario.write_text(demo_scenario().read_text() + tomlkit.dumps(CHANGES))
        build_scd(scenario, scd)
        tap, plant_options = Tap(scd), ("--scenario", scenario, "--period-s", PERIOD_S)
        lab = stack.enter_context(daemon_lab(folder, *plant_options, scd=scd))
        messages = stack.enter_context(mqtt_messages())
        # The first shot comes a second after the plant has heard all, so this ends between two.
        usages = watch(lab, tap, at_s(lab.events("heard")[0]) + 60 * minutes - PERIOD_S // 4)
        real_time = all(event["real_time"] for event in lab.events("ready"))
        print(f"{minutes} min, {'at' if real_time else 'without'} real-time priority")
        failures = judge_shots(lab.logged(), load_scenario(scenario), load_station(scd))
        failures |= judge_samples(lab, tap)
        failures |= judge_delivery(lab, messages) | judge_usage(usages, minutes)
        failures["shots not fired"] = max(60 * minutes // PERIOD_S - len(lab.events("fault")), 0)
    for what, count in failures.items():
        print(f"{count:6} {what}")
    print("FAILED" if any(failures.values()) else "PASSED")
    sys.exit(any(failures.values()))


if __name__ == "__main__":
    main()
