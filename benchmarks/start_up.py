"""How soon the command line answers and a relay is ready, and how much memory that relay holds.

Kernels are already compiled. Each time is the median of five, beside a bare interpreter's. Memory
is the proportional set size of the relay's process and its children, after a shot.
"""

import statistics
import subprocess
import sys
import time
from pathlib import Path

import rig

from scl.stations import calero_scd
from twinline.files.scenario import demo_scenario

TWINLINE = [sys.executable, "-m", "twinline"]
ON_THE_CABLE = ["--scd", calero_scd(), "--interface", rig.FAR, "--arm", "--json"]
RELAY = [*TWINLINE, "ied", *ON_THE_CABLE, "--name"]


def started(command, until):
    process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    assert any(until in line for line in process.stdout), command
    return process


def seconds(command, until):
    times = []
    for _ in range(6):
        start = time.perf_counter()
        with started(command, until) as process:
            times.append(time.perf_counter() - start)
            process.terminate()
    return statistics.median(times[1:])


def megabytes(pid, kind):
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    own = Path(f"/proc/{pid}/smaps_rollup").read_text().partition(f"\n{kind}:")[2].split()[0]
    return [int(own) * 1024 / 1e6, *(each for c in children for each in megabytes(c, kind))]


def main():
    rig.enter_private_network()
    print(f"python: {seconds([sys.executable, '-c', 'print(1)'], '1'):.3f} s")
    print(f"twinline --help: {seconds([*TWINLINE, '--help'], 'Usage'):.3f} s")
    print(f"ied, to ready: {seconds([*RELAY, 'S1'], 'ready'):.2f} s")
    plant = [*TWINLINE, "merging-unit", *ON_THE_CABLE, "--scenario", demo_scenario()]
    with (
        started([*RELAY, "S1"], "ready") as relay,
        started([*RELAY, "S2", "R1", "R2"], "ready") as others,
        started(plant, "ready") as units,
    ):
        assert any('"location"' in line for line in relay.stdout)
        for process in (units, others):
            process.terminate()
            process.wait()
        for kind in ("Pss", "Rss"):
            each = megabytes(relay.pid, kind)
            print(f"ied, {kind}: {' + '.join(f'{m:.0f}' for m in each)} = {sum(each):.0f} MB")
        relay.terminate()


if __name__ == "__main__":
    main()
