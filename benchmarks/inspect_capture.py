"""`twinline inspect` beside tshark printing the same fields, on a capture of 16 SV streams.

Both run as whole processes, on a file that is in the page cache. tshark takes minutes, which
evens out the machine's noise; ours is the median of three runs before it and two after.
`--tshark-megabytes` gives tshark only the start of the traffic, and scales its time by the frames.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import twinline  # noqa: F401  (sets up the kernel cache)
from faultrecords.pcap.writer import PcapWriter
from processbus.frames import merge
from processbus.publish.goose import Publisher
from processbus.publish.sv import SvPublisher
from processbus.streams import Address, GooseStream, SvStream
from processbus.wiring import Leaf, Publication, Signal

RATE_HZ = 4800
BLOCK = 480
START_NS = 1_700_000_000 * 10**9
SOURCE = bytes.fromhex("020000000001")
FIELDS = (
    *("frame.time_epoch", "sv.appid", "sv.svID", "sv.smpCnt", "sv.confRev", "sv.smpSynch"),
    *("sv.meas_value", "sv.meas_quality", "goose.gocbRef", "goose.stNum", "goose.sqNum"),
)


def write_capture(path, megabytes, streams):
    """Gives the number of frames."""
    units = [
        SvPublisher(
            SvStream(f"BAY{n:03}MU01", Address(bytes([1, 12, 205, 4, 0, n]), 0x4000 + n), RATE_HZ),
            SOURCE,
            simulate=False,
        )
        for n in range(streams)
    ]
    address = Address(bytes([1, 12, 205, 1, 0, 1]), 1)
    trips = GooseStream("S1/LLN0$GO$Tr", address, "Tr", "S1", 1, min_time_ns=100_000_000)
    relay = Publisher([Publication(trips, (Leaf("Tr", "general", "BOOLEAN"),))], SOURCE, False)
    angle = 2 * np.pi * (60 * np.arange(BLOCK)[:, None] / RATE_HZ - np.arange(8) / 3)
    counts = (1e6 * np.cos(angle)).astype(np.int32)
    quality = np.zeros(counts.shape, np.uint32)
    frames = first = 0
    with path.open("wb") as stream:
        writer = PcapWriter(stream)
        while stream.tell() < megabytes * 1e6:
            stamps = START_NS + np.arange(first, first + BLOCK) * 10**9 // RATE_HZ
            relay.set(int(stamps[0]), {"Tr": Signal(first // RATE_HZ % 2 == 1)})
            sampled = [unit.encode(first, counts, quality, stamps, 2) for unit in units]
            batch = merge([*sampled, relay.poll(int(stamps[0]))])
            writer.write(*batch)
            frames, first = frames + batch.size, first + BLOCK
    return frames


def run(command, output):
    """The process's wall time and CPU time in seconds, and its peak memory in MB."""
    # Started by a small process: a child's peak memory counts that of the one it was forked from.
    meter = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[2:], check=True, "
        "stdout=open(sys.argv[1], 'wb'), stderr=subprocess.DEVNULL); "
        "use = resource.getrusage(resource.RUSAGE_CHILDREN); "
        "print(use.ru_utime + use.ru_stime, use.ru_maxrss / 1024)"
    )
    began = time.perf_counter()
    used = subprocess.check_output([sys.executable, "-c", meter, output, *command])
    cpu_s, memory_mb = map(float, used.split())
    return {"wall_s": time.perf_counter() - began, "cpu_s": cpu_s, "memory_mb": memory_mb}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--megabytes", type=float, default=1000)
    parser.add_argument("--tshark-megabytes", type=float)
    parser.add_argument("--streams", type=int, default=16)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        capture, part, report = (Path(folder, name) for name in ("all.pcap", "part.pcap", "out"))
        inspect = [sys.executable, "-m", "twinline", "inspect", "--json"]
        part_frames = write_capture(part, options.tshark_megabytes or 1, options.streams)
        run([*inspect, part], report)  # compiles the kernels, on a machine that has not yet
        frames = write_capture(capture, options.megabytes, options.streams)
        runs = [run([*inspect, capture], report) for _ in range(3)]
        result = json.loads(report.read_text())
        assert result["frames"] == frames and not result["findings"], result["findings"]

        given, given_frames = (part, part_frames) if options.tshark_megabytes else (capture, frames)
        tshark = ["tshark", "-r", given, "-o", "sv.decode_data_as_phsmeas:TRUE", "-T", "fields"]
        theirs = run([*tshark, *(f"-e{field}" for field in FIELDS)], os.devnull)
        runs += [run([*inspect, capture], report) for _ in range(2)]
    ours = sorted(runs, key=lambda each: each["wall_s"])[2]
    ratios = {
        f"times_faster_{key[:-2]}": theirs[key] * frames / given_frames / ours[key]
        for key in ("wall_s", "cpu_s")
    }
    figures = {"frames": frames, "twinline": ours, "tshark": theirs | {"frames": given_frames}}
    print(json.dumps(figures | ratios, indent=2))


if __name__ == "__main__":
    main()
