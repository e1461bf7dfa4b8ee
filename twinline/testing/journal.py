"""Each finished shot on a line of its own, from which a test that was stopped can go on."""

import hashlib
import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from lxml import etree
from pydantic import ConfigDict, TypeAdapter

from twinline import __version__
from twinline.errors import TwinlineError
from twinline.files.output.atomic import writing
from twinline.files.plan import Plan
from twinline.testing.preparing.bench import Bench
from twinline.testing.preparing.shots import PlannedShot
from twinline.testing.result import ShotResult
from twinline.testing.running.verdicts import Verdict

_SHOTS = TypeAdapter(
    list[ShotResult], config=ConfigDict(ser_json_inf_nan="strings", defer_build=True)
)


def digest_of(plan: Plan, bench: Bench, shots: Iterable[PlannedShot], set_up: object) -> str:
    """A digest of everything that must be unchanged for a test to be resumed."""
    parts = (
        __version__,
        plan.table.model_dump(exclude={"report": True, "mms": {"address"}}),
        plan.scenario.document.data if plan.scenario else None,
        plan.plugins,
        [each.description for each in shots],  # these tell one played record from another
        bench.relay,
        set_up,
    )
    digest = hashlib.sha256(repr(parts).encode() + etree.tostring(bench.document.root))
    return digest.hexdigest()[:12]


class PlanJournal:
    """The finished shots of one test.

    A test that starts afresh gets a new file, so forgetting --resume loses nothing.
    """

    def __init__(self, folder: Path, digest: str, resume: bool) -> None:
        found = sorted(folder.glob(f"unfinished-{digest}-[0-9][0-9][0-9].jsonl"))
        self.can_resume, self.shots = bool(found), dict[int, ShotResult]()
        if resume and not found:
            raise TwinlineError(
                "nothing_to_resume",
                f"{folder}: holds no unfinished test of this plan, SCD and relay. Undo your "
                "changes to them, or leave out --resume to start afresh.",
            )
        # The number after the highest, so that --resume always finds the latest run.
        last = max((int(each.stem[-3:]) for each in found), default=0)
        self.path = folder / f"unfinished-{digest}-{last if resume else last + 1:03d}.jsonl"
        for line in self.path.read_bytes().splitlines() if resume else ():
            with suppress(ValueError, TypeError, KeyError):  # a crash cut it short
                entry = json.loads(line)
                (shot,) = _SHOTS.validate_python(entry["whole"])
                if shot.verdict is not Verdict.INVALID:
                    self.shots[entry["index"]] = shot
        _SHOTS.dump_json([])  # builds the schema now, and not while samples are being sent

    def add(self, index: int, shot: ShotResult) -> None:
        whole = json.loads(_SHOTS.dump_json([shot]))
        with writing(self.path), self.path.open("a") as stream:
            # The line break separates this entry from any half-written one.
            start = "\n" if stream.tell() else ""
            stream.write(start + json.dumps({**shot.to_json(), "index": index, "whole": whole}))
