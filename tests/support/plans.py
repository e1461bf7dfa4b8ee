"""Test plans, run as a user runs them, and the relay on libiec61850 that they are run against."""

import json
import subprocess
import sys
from contextlib import contextmanager
from decimal import Decimal

import numpy as np

from faultrecords.pcap.reader import CaptureReader
from processbus.frames import Frames
from processbus.survey.samples import extract_samples
from tests.support.cli import twinline
from tests.support.data import ROOT
from tests.support.lan import Running
from tests.support.needs import need_module, need_program
from twinline.files.plan import load_plan
from twinline.testing.job import run_plan
from twinline.testing.preparing.bench import bench_for
from twinline.testing.preparing.planning import Planner
from twinline.testing.preparing.sheet import sheet_for
from twinline.testing.type_test.shots import TypeTest

PLANS = ROOT / "examples" / "plans"
OURS = 'relay = "S1"\nunits = "MU_S1"\npause_ms = 250\n'
PATIENT = "tries = 20\n"  # outlasts a minute in which a shared host keeps stalling
# The far relays are played, and the permissive takes 20 ms to come and to go.
REVERSAL = """
relay = "S1"
other_relays = ["R1", "S2"]
[[shot]]
name = "The permissive is obeyed"
fault = { type = "AG", distance_pu = 0.95 }
channel_delay_ms = 20
expect = { min_ms = 20, max_ms = 50 }
[[shot]]
name = "Current reversal"
fault = { type = "AG", circuit = 2, distance_pu = 0.05 }
switching = { bay = "R2", action = "open", delay_ms = 150 }
channel_delay_ms = 20
expect.off = true
"""


def run(folder, text, **options):
    """In virtual time."""
    return run_plan(written(folder, text), **options)


def shots_of(path, scd=None):
    plan = load_plan(path)
    bench = bench_for(plan, scd, None)
    sheet = sheet_for(plan, bench)
    return Planner(plan, bench, sheet).shots(TypeTest(plan, bench, sheet).tables)


class Sent:
    """MU_S1's samples in a capture, by milliseconds from a shot's inception."""

    def __init__(self, path):
        streams = extract_samples(Frames(*chunk) for chunk in CaptureReader(path))
        (self._stream,) = (each for each in streams if each.seen.id == "MU_S1MU0101")
        self.amperes, self.volts = (
            self._stream.counts[:, :3] / 1000,
            self._stream.counts[:, 4:7] / 100,
        )
        self.ia, self.va = self.amperes[:, 0], self.volts[:, 0]

    def index(self, shot, ms=0):
        since_ns = shot.trials[-1].observation.inception_ns - self._stream.start_ns
        return round((since_ns / 1e9 + ms / 1000) * 4800)

    def phasor(self, wave, shot, ms, order=1):
        cycle = wave[self.index(shot, ms) :][:80]
        return np.fft.fft(cycle, axis=0)[order] * 2**0.5 / 80

    def phasors(self, shot, ms, order=1):
        return (self.phasor(each, shot, ms, order) for each in (self.amperes, self.volts))


@contextmanager
def feeder(*settings):
    need_module("pyiec61850")
    command = [sys.executable, "-m", "tests.support.overcurrent_relay", "a1", *settings]
    with Running(*command, cwd=ROOT) as relay:
        relay.wait_for("ready")
        yield relay


def outcome(plan, *options):
    done = twinline("test", plan, "-i", "a0", "--arm", "--json", *options)
    assert done.returncode in (0, 1) and done.stdout, done.stderr
    result = json.loads(done.stdout)
    assert done.returncode == (result["verdict"] != "passed")
    return result


def verdicts(result):
    return [shot["verdict"] for shot in result["shots"]]


def written(folder, text):
    (folder / "plan.toml").write_text(text)
    return folder / "plan.toml"


def dissected(path, only, *fields):
    command = [need_program("tshark"), "-r", path, "-o", "sv.decode_data_as_phsmeas:TRUE"]
    command += ["-Y", only, "-Tfields", "-eframe.time_epoch", *(f"-e{each}" for each in fields)]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    return [(Decimal(stamp), *rest) for stamp, *rest in (line.split("\t") for line in lines)]
