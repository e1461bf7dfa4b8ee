"""Ten times the work must cost about ten times the CPU: streams, capture size and SCD size.

`shots.py` shows the same for shots.
"""

import tempfile
import time
from functools import partial
from pathlib import Path

import bays
import rig

import twinline
from faultrecords.pcap.writer import PcapWriter
from processbus.frames import STAMP
from processbus.subscribe.subscriber import Subscriber
from twinline.files.scenario import demo_scenario, load_scenario


def subscribing(streams, _):
    batches = list(rig.traffic(streams, 2))

    def receive():
        subscriber = Subscriber(rig.streams(streams), (), accept_simulated=True)
        for batch in batches:
            subscriber.receive(int(batch.table[-1, STAMP]), batch)

    return receive


def inspecting_a_capture(seconds, folder):
    with (folder / "bus.pcap").open("wb") as stream:
        writer = PcapWriter(stream)
        for batch in rig.traffic(16, seconds):
            writer.write(*batch)
    return partial(twinline.inspect_file, folder / "bus.pcap")


def inspecting_an_scd(lines, folder):
    (folder / "station.scd").write_bytes(bays.scd_of(load_scenario(demo_scenario()), lines))
    return partial(twinline.inspect_file, folder / "station.scd")


def cpu_s(work):
    times = []
    for _ in range(3):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def main():
    cases = (
        ("streams subscribed to", subscribing, 16),
        ("seconds of capture", inspecting_a_capture, 4),
        ("lines in an SCD", inspecting_an_scd, 2),
    )
    with tempfile.TemporaryDirectory() as folder:
        for what, prepare, size in cases:
            small, large = (cpu_s(prepare(each, Path(folder))) for each in (size, 10 * size))
            times = f"{small:.3f} and {large:.3f} s, x{large / small:.1f}"
            print(f"{size} and {10 * size} {what}: {times}")


if __name__ == "__main__":
    main()
