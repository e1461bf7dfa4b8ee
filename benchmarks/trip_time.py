"""From the deciding sample on the wire to the trip frame on the wire, in live shots.

Both times are the kernel's stamps in one capture. IEC 61850-5 allows a trip 3 ms from end to end.
The peer is a process that only sleeps, at a tripping relay's priority, all through the same run:
its lateness is the host's own. Run it as root, for real-time priority.
"""

import argparse
import multiprocessing
import os
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

from twinline.files.scenario import demo_scenario, load_scenario  # isort: skip (the kernel cache)
from merging_unit.commands import Restore
from processbus.subscribe.subscriber import ARRIVAL, INDEX, Subscriber
from twinline.lab.shot.live import live_lab, run_live
from twinline.lab.shot.output.timeline import goose_timeline
from twinline.lab.shot.station import PLANT, station_for
from twinline.lab.shot.tracker import MS
from twinline.runtime import priority


def delays_ns(shot):
    timeline = goose_timeline(shot.station, shot.frames, shot.inception_ns)
    sent_ns = {e.device: e.time_ns for e in timeline if e.kind == "trip" and e.raised}
    for relay in shot.station.relays:
        for trip in shot.ieds[relay.name].trips:
            stream = relay.samples["IA"].stream
            samples = Subscriber([stream], (), True).receive(shot.inception_ns, shot.frames).samples
            deciding = samples[samples[:, INDEX] % stream.rate_hz == trip["smpCnt"], ARRIVAL]
            yield sent_ns[relay.name] - deciding[deciding < sent_ns[relay.name]][-1]


def bare_sleeper(stop, results):
    priority.ask_for_real_time(priority.PROTECTION)
    late_ns = []
    parent = os.getppid()
    while not stop.is_set() and os.getppid() == parent:
        due_ns = time.monotonic_ns() + MS
        time.sleep(0.001)
        late_ns.append(time.monotonic_ns() - due_ns)
    priority.give_up_real_time()
    results.put(np.percentile(late_ns, (50, 99, 100)) / MS)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trips", type=int, default=200)
    trips = parser.parse_args().trips
    base, rng, delays = load_scenario(demo_scenario()), np.random.default_rng(1), []
    station = station_for(base)
    spawn = multiprocessing.get_context("spawn")
    stop, results = spawn.Event(), spawn.SimpleQueue()
    with live_lab(base, station) as lab:
        spawn.Process(target=bare_sleeper, args=(stop, results), daemon=True).start()
        while len(delays) < trips:
            place_km, angle_deg = rng.uniform((1, 0), (39, 360)).tolist()
            fault = {"fault.distance_km": place_km, "fault.inception_angle_deg": angle_deg}
            found = list(delays_ns(run_live(lab, base.varied(fault), station)))
            assert len(found) == 2, fault
            delays += found
            lab.tell(PLANT, Restore())
            lab.run(lab.now_ns + 300 * MS)
        stop.set()
    ours, sleeper = np.percentile(delays, (50, 99, 100)) / MS, results.get()
    print(f"{len(delays)} trips, real-time priority: {lab.real_time}")
    for name, (p50, p99, worst) in (("to the trip frame", ours), ("a bare sleeper", sleeper)):
        print(f"{name}: median {p50:.2f} ms, p99 {p99:.2f} ms, worst {worst:.2f} ms")
    print(f"p99 above the sleeper's: {ours[1] - sleeper[1]:.2f} ms")


if __name__ == "__main__":
    main()
