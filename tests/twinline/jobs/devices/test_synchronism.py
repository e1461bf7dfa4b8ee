import pytest

from merging_unit.options import Clock, PlantOptions
from twinline.jobs.devices import synchronism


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
    options, (notice,) = synchronism.on_this_host(PlantOptions(clock=Clock(0, scenario)), forced)
    assert options.clock.smp_synch == sent
    assert ("forced" in notice.message) == (forced is not None)
