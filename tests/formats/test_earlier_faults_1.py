"""The faults that a relay kept to learn the far source from. Never edit them."""

from pathlib import Path

import pytest

from linemath.estimation.far_source import with_learnt_source
from tests.support.faulted_lines import calero, fire
from twinline.files.earlier_faults import read_earlier_faults

STORED = Path(__file__).with_name("earlier-faults-1")


def test_they_still_show_the_source():
    earlier = read_earlier_faults(STORED, "S1")
    assert [each.fault_type for each in earlier] == ["BG", "CG", "AG", "AG"]
    stiff = {"source_r": {"z1_ohm": [0.2, 4], "z0_ohm": [0.5, 5]}}
    shot = fire(calero({"parallel_state": "open"}, stiff, rf_ohm=25))
    found = with_learnt_source(
        shot.network, shot.locate(), lambda line: shot.locate(network=line), earlier, None
    )
    assert found.distance_m == pytest.approx(32e3, abs=400)
    assert shot.locate().methods_m["remote_source"] != pytest.approx(32e3, abs=800)
