"""Fuzz the BER, SV and GOOSE decoders, the compiled parser, the subscriber and the survey.

    python -m tests.fuzz.fuzz_frames CORPUS_FOLDER -max_total_time=600

The kernels run as plain Python, so their indices and their overflows are checked.
"""

import os
import sys
import warnings
from pathlib import Path

os.environ["NUMBA_DISABLE_JIT"] = "1"

import atheris

with atheris.instrument_imports(include=["processbus"]):
    from tests.support.streams import sv_frames
    from tests.support.wire import check_frames, sound_frames

SEPARATOR = b"\xfa\xce"


def main():
    warnings.simplefilter("error", RuntimeWarning)
    frames = sound_frames()
    run = [frame for _, frame in sv_frames(count=5).stamped()]
    seeds = [*frames, *(SEPARATOR.join([frame] * 3) for frame in frames), SEPARATOR.join(run)]
    corpus = Path(sys.argv[1])
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds):
        (corpus / f"seed{number}").write_bytes(seed)
    atheris.Setup(sys.argv, lambda content: check_frames(content.split(SEPARATOR)[:16]))
    atheris.Fuzz()


if __name__ == "__main__":
    main()
