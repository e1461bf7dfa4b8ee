from dataclasses import replace
from types import SimpleNamespace

import pytest

from merging_unit.device import plant_device
from merging_unit.options import ClockOptions, PlantOptions
from processbus.codec.sv import decode_sv
from processbus.frames import NO_FRAMES
from scl.devices.unit import unit_config
from scl.reading.document import read_scl
from scl.stations import calero_scd
from twinline.files.scenario import demo_scenario, load_scenario
from twinline.lab.daemons import synchronism


@pytest.mark.parametrize(
    ("disciplined", "scenario", "forced", "sent"),
    [
        (False, 1, None, 1),
        (False, 2, None, 1),
        (True, 1, None, 2),
        (True, 0, None, 0),
        (False, 1, 2, 2),
    ],
)
def test_global_synchronism_is_claimed_only_when_true_or_forced(
    disciplined, scenario, forced, sent, monkeypatch
):
    monkeypatch.setattr(synchronism, "is_disciplined", lambda: disciplined)
    options, (notice,) = synchronism.on_this_host(
        PlantOptions(clock=ClockOptions(0, scenario)), forced
    )
    assert options.clock.smp_synch == sent
    assert ("forced" in notice.message) == (forced is not None)


def test_the_claim_on_the_wire_follows_the_clock(monkeypatch):
    host = SimpleNamespace(now_ns=lambda: second * 10**9, wall_ahead_ns=0)
    monkeypatch.setattr(synchronism, "is_disciplined", lambda: 5 <= second < 25 or second >= 28)
    units = [replace(unit_config(read_scl(calero_scd()), "MU_S1"), publications=())]
    plant = plant_device(load_scenario(demo_scenario()).network, PlantOptions(), units)
    second, claims = 0, []
    watch = synchronism.ClockWatch()
    for second in range(1, 41):
        host.wall_ahead_ns = 10**8 * (second >= 36)
        output = plant.step(host.now_ns(), NO_FRAMES, [tell.message for tell in watch(host)])
        last = [batch for batch in output.frames if batch.size][-1]
        claims.append(decode_sv(last.frame(0)).asdus[0].smp_synch)
    # It rises ten seconds after the source came, rides through a short loss, and ends at the step.
    assert claims == [1] * 13 + [2] * 22 + [1] * 5
