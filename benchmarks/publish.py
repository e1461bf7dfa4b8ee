"""How evenly frames leave, beside open61850-rt's native sender.

Each in turn sends the same streams across a veth pair at the same real-time priority. The far end's
kernel stamps their arrival. Drift is how far the median lateness of the last tenth of the run lies
from that of the first.
"""

import argparse
import json
import subprocess
import sys
import time

import numpy as np
import rig

from processbus.frames import OFFSET, STAMP
from twinline.runtime import priority
from twinline.runtime.clock import Clock
from twinline.runtime.live.playback import play
from twinline.runtime.wire.ports import Interest, Ports

PERIOD_NS = 1e9 / rig.RATE_HZ


def send_ours(count, seconds):
    clock = Clock()
    with Ports.open([rig.NEAR], clock, Interest.of(()), armed=True) as ports:
        play(rig.traffic(count, seconds), ports, clock, stop=lambda: False)


def send_peers(count, seconds):
    from open61850 import sv

    publisher = sv.Publisher(rig.NEAR, rig.RATE_HZ, 1, "native", priority.SENDER)
    waves = sv.three_phase(i_peak=1000, v_peak=1e4, freq_hz=60, layout="4I4U")
    for stream in rig.streams(count):
        macs = stream.address.mac.hex(":"), rig.SOURCE.hex(":")
        tag = {"vlan_id": 0, "vlan_priority": 4}
        publisher.add(sv.SvStream(stream.sv_id, stream.address.appid, *macs, waves, **tag))
    start_s = int(time.time()) + 1
    publisher.start(start_s)
    time.sleep(start_s + seconds - time.time())
    publisher.stop()


def measure(way, count, seconds):
    command = [
        sys.executable,
        __file__,
        f"--streams={count}",
        f"--seconds={seconds}",
        f"--send={way}",
    ]
    arrivals = [[] for _ in range(count)]
    with (
        Ports.open([rig.FAR], Clock(), Interest.of_everything(), armed=False) as ports,
        subprocess.Popen(command) as sender,
    ):
        running = True
        while running:
            time.sleep(0.05)
            running = sender.poll() is None
            buffer, table = ports.read()
            last_octets = buffer[table[:, OFFSET] + 5]
            for number, stamps in enumerate(arrivals):
                stamps.append(table[last_octets == number, STAMP])
        assert sender.returncode == 0 and ports.dropped() == 0
    streams = [np.concatenate(stamps) for stamps in arrivals]
    intervals_us = np.concatenate([np.diff(stamps) for stamps in streams]) / 1e3
    lateness_ns = streams[0] - streams[0][0] - PERIOD_NS * np.arange(len(streams[0]))
    first, *_, last = map(np.median, np.array_split(lateness_ns, 10))
    percentiles = np.percentile(intervals_us, [1, 50, 99, 99.9, 100]).round(1).tolist()
    return {
        "frames": sum(map(len, streams)),
        "interval_us": dict(zip(("p1", "p50", "p99", "p99.9", "max"), percentiles, strict=True)),
        "drift_us": round((last - first) / 1e3, 1),
    }


def main():
    senders = {"open61850-rt": send_peers, "twinline": send_ours}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--streams", type=int, default=4)
    parser.add_argument("--seconds", type=int, default=10, help="600 shows any drift")
    parser.add_argument("--send", choices=senders, help=argparse.SUPPRESS)
    options = parser.parse_args()
    rig.enter_private_network()
    if options.send:
        senders[options.send](options.streams, options.seconds)
        return
    results = {way: measure(way, options.streams, options.seconds) for way in senders}
    print(json.dumps(results, indent=1))


if __name__ == "__main__":
    main()
