"""Loss, copies, reordering and stalls all at once, against what is known to have been sent."""

from dataclasses import replace

import numpy as np
import pytest

from processbus.frames import STAMP, Frames, merge
from processbus.subscribe.subscriber import INDEX, VALUES, Subscriber
from processbus.survey.survey import Survey
from tests.support.streams import EPOCH_S, MS, SV, sv_frames, waves


def rough(stream, seed):
    """The frames that arrive, and the number of samples of which no copy does."""
    chance = np.random.default_rng(seed)
    first = int(chance.integers(stream.rate_hz))
    frames = sv_frames(stream, first, 3 * stream.rate_hz, frequency_hz=50.3)
    table, inner = frames.table, slice(50, -50)
    table[:, STAMP] += chance.integers(0, 50_000, len(table))
    kept = np.ones(len(table), bool)
    kept[inner] = chance.random(len(table) - 100) > 0.02
    for start in chance.integers(50, len(table) - 400, 3):
        kept[start : start + chance.integers(1, 300)] = False
    for start in chance.integers(50, len(table) - 400, 2):
        table[start:, STAMP] = np.maximum(table[start:, STAMP], table[start, STAMP] + 40 * MS)
    table[inner, STAMP] += (chance.random(len(table) - 100) < 0.01) * 3 * MS
    copies = table[kept & (chance.random(len(table)) < 0.05)]
    copies[:, STAMP] += chance.integers(0, 20 * MS, len(copies))
    arriving = merge([Frames(frames.buffer, table[kept]), Frames(frames.buffer, copies)])
    return arriving, int((~kept).sum()) * stream.asdus


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(("rate_hz", "asdus"), [(4000, 1), (4800, 2), (14400, 6)])
def test_every_sample_keeps_its_true_place(rate_hz, asdus, seed):
    stream = replace(SV, rate_hz=rate_hz, asdus=asdus)
    frames, lost = rough(stream, seed)

    survey = Survey()
    survey.add(frames)
    (seen,) = survey.streams()
    assert (seen.lost, seen.jumps, seen.rate_hz) == (lost, 0, rate_hz)

    samples = Subscriber([stream], (), False).receive(int(frames.table[-1, STAMP]), frames).samples
    sent = waves(stream, 0, 4 * rate_hz, frequency_hz=50.3)
    assert (samples[:, VALUES : VALUES + 8] == sent[samples[:, INDEX] - EPOCH_S * rate_hz]).all()
    assert len(samples) > 0.95 * (3 * rate_hz - lost)
