"""Take a range of seeds on all cores, and report the wrong decisions."""

import hashlib
import json
from collections import defaultdict
from contextlib import closing
from itertools import groupby
from pathlib import Path

import numpy as np
import tomlkit
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from tests.campaign.draws import SHOTS_PER_STATION, scenario_of
from tests.campaign.shrink import shrunk
from tests.support.judge import Wrong, trip_times_ms, wrong_decisions
from tests.support.shots import decisions
from twinline.runtime.pool import DIED, Workers

_ROOT = Path(__file__).parents[2]
_SOURCES = ("ied", "linemath", "merging_unit", "processbus", "scl", "twinline", "tests")


def hunt(seeds, out, jobs, most_shrunk):
    """Gives whether every decision was right. No seed is taken twice by the same code."""
    out.mkdir(parents=True, exist_ok=True)
    journal = out / f"{_digest()}.jsonl"
    rows = {row["seed"]: row for row in _read(journal) if row["seed"] in seeds}
    to_take = (seed for seed in seeds if seed not in rows)
    stations = [list(each) for _, each in groupby(to_take, lambda n: n // SHOTS_PER_STATION)]
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with (
        closing(Workers(jobs)) as workers,
        Progress(*columns, console=Console(stderr=True)) as progress,
        journal.open("a", buffering=1) as file,
    ):
        bar = progress.add_task("Shots", total=len(seeds), completed=len(rows))
        for station, taken in workers.results(take, stations):
            taken = taken or [_failed(seed, DIED) for seed in station]
            file.write("\n" + json.dumps(taken))
            rows |= {row["seed"]: row for row in taken}
            progress.advance(bar, len(taken))
            for row in (each for each in taken if each["wrong"]):
                progress.print(f"{row['seed']}: {', '.join(str(Wrong(*w)) for w in row['wrong'])}")
        causes = _by_cause(rows)
        print(_summary(rows, causes))
        for seed, text in workers.results(
            shrunk_file, [seed for each in causes.values() for seed in each[:most_shrunk]]
        ):
            (out / f"{seed}.toml").write_text(text)
            print(f"twinline run {out / f'{seed}.toml'}")
    return not causes


def take(seeds):
    return [_row(seed) for seed in seeds]


def shrunk_file(seed):
    """The text of a small scenario in which the same relay errs as it first did with this seed."""
    scenario = scenario_of(seed)
    first, data = _judged(scenario)[0], scenario.document.data

    def still_wrong(smaller):
        return any(each[:3] == first[:3] for each in _judged(smaller))

    data = shrunk(data, still_wrong)
    return f"# Seed {seed} of the campaign: {first.kind} at {first.relay}.\n{tomlkit.dumps(data)}"


def _judged(scenario):
    try:
        return wrong_decisions(decisions(scenario))
    except Exception as error:
        return [Wrong("failed shot", "the lab", type(error).__name__)]


def _row(seed):
    try:
        shot = decisions(scenario_of(seed))
    except Exception as error:
        return _failed(seed, repr(error))
    return {"seed": seed, "wrong": wrong_decisions(shot), "trips_ms": trip_times_ms(shot)}


def _failed(seed, why):
    return {"seed": seed, "wrong": [Wrong("failed shot", "the lab", why)], "trips_ms": []}


def _digest():
    """Of all the code that draws, takes and judges a shot."""
    paths = sorted(path for each in _SOURCES for path in (_ROOT / each).rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()[:12]


def _read(journal):
    """A line holds a station's shots. One that was cut short is taken again."""
    for line in journal.read_text().splitlines() if journal.exists() else ():
        if line.endswith("}]"):
            yield from json.loads(line)


def _by_cause(rows):
    """The seeds, by the kind and the element of each one's first wrong decision."""
    causes = defaultdict(list)
    for seed, row in sorted(rows.items()):
        for kind, _, element, _ in row["wrong"][:1]:
            causes[f"{kind} by {element}" if element else kind].append(seed)
    return causes


def _summary(rows, causes):
    lines = [f"{len(rows)} shots, {sum(map(len, causes.values()))} with a wrong decision"]
    for cause, seeds in sorted(causes.items()):
        lines.append(f"  {len(seeds)} {cause}: {' '.join(map(str, seeds[:20]))}")
    if len(times_ms := np.array([ms for row in rows.values() for ms in row["trips_ms"]])):
        lines.append(
            f"{len(times_ms)} right trips: median {np.median(times_ms):.1f} ms, "
            f"{(times_ms > 100).sum()} over 100 ms, worst {times_ms.max():.0f} ms"
        )
    return "\n".join(lines)
