"""Closed-loop shots a second, in virtual time on one core, through the real frames and relays.

Each shot makes its plant and four relays afresh, and ends when both trips are located. Ten times
the shots must cost ten times as much. Then come shots with travelling waves at 1 MHz, and ten-cycle
shots of the plant alone, each with its fault at a new place.

Last come data sets of the plant alone, written to disk: the whole command on one worker, start and
report included, by the CPU time of all its processes. The example draws the sources and the load
too, so it builds a network for each shot. Two sizes show what a shot adds, in time and memory.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from merging_unit.open_loop import simulate
from twinline.files.examples import file_or_example
from twinline.files.scenario import demo_scenario, load_scenario
from twinline.lab.shot.virtual import run_virtual

TYPES = ("AG", "BC", "CAG", "ABC", "BG")


def shots_a_second(scenario, count):
    start = time.perf_counter()
    for n in range(count):
        fault = {"type": TYPES[n % 5], "distance_km": 1 + n * 7.3 % 38, "rf_ohm": n % 2 * 10}
        shot = run_virtual(scenario.varied({"fault": fault | {"circuit": 1}}))
        assert shot.ieds["S1"].location and shot.ieds["R1"].location
    return count / (time.perf_counter() - start)


def plant_shots_a_second(scenario, count):
    start = time.perf_counter()
    for n in range(count):
        fault = replace(scenario.faults[0], distance_m=1000 + n * 73.1 % 38_000)
        simulate(scenario.network, [fault], scenario.plant, prefault_s=2 / 60, duration_s=8 / 60)
    return count / (time.perf_counter() - start)


def data_set(count, faults_only=False):
    """The command's CPU seconds, and the most memory in MB that any one of its processes took."""
    text = file_or_example("random-faults").read_text().replace("shots = 200", f"shots = {count}")
    if faults_only:
        text = re.sub(r'^("source_|load_angle).*', "", text, flags=re.M)
        text += "[source_s]\nsir = 1\n[source_r]\nsir = 1\n"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "set.toml").write_text(text)
        command = [
            sys.executable,
            "-m",
            "twinline",
            "study",
            "set.toml",
            "--out",
            "set",
            "--jobs=1",
        ]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(command, cwd=folder, **quiet) as study:
            _, status, usage = os.wait4(study.pid, 0)
        assert (
            status == 0
            and f"{count:,} shots, of which 0" in Path(folder, "set/card.md").read_text()
        )
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main():
    scenario = load_scenario(demo_scenario())
    run_virtual(scenario)
    for count in (10, 100):
        print(f"{count} shots: {shots_a_second(scenario, count):.1f} a second")
    with_waves = scenario.varied({"instruments.wave_rate_hz": 1e6})
    run_virtual(with_waves)
    print(f"with waves: {shots_a_second(with_waves, 10):.1f} a second")
    print(f"the plant alone: {plant_shots_a_second(scenario, 500):.0f} a second")
    data_sets()


def data_sets():
    for count, faults_only in ((1000, False), (5000, False), (5000, True)):
        cpu_s, memory_mb = data_set(count, faults_only)
        drawn = "faults" if faults_only else "faults, sources and load"
        print(
            f"a set of {count}, drawing {drawn}: {count / cpu_s:.0f} a second, {memory_mb:.0f} MB"
        )


if __name__ == "__main__":
    main()
