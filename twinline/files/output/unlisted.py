"""Recognise an untouched output folder of twinline 0.1.0, which left no manifest."""

import json
from contextlib import suppress
from pathlib import Path

_FOOTER = b"<footer>Written by twinline 0.1.0"
_LONGEST_WRITING_S = 10
_RENAMING_NS = 10**9

# A key that only this command's result has, and its files in the order of their writing.
_RUNS = {
    "run": ("breakers", ["station.scd", "bus.pcap", "{records}", "report.html", "result.json"]),
    "test": ("signals", ["bus.pcap", "result.json", "shots.csv", "junit.xml", "report.html"]),
    "locate": ("methods", ["report.html", "result.json"]),
    "estimate": ("uncertainty_percent", ["corrected-line.toml", "report.html", "result.json"]),
    "study": (None, ["shots.csv", "*.png", "report.html"]),
}


def untouched_run(folder: Path, command: str) -> list[Path]:
    """The files of a run, if their times show that none was edited, replaced or copied since.

    An edit moves a file's ctime, which nothing can set back, out of the order of writing.
    """
    with suppress(OSError, ValueError, TypeError, KeyError, RecursionError):
        key, patterns = _RUNS[command]
        result = json.loads((folder / "result.json").read_bytes()) if key else {}
        if (key and key not in result) or _FOOTER not in (folder / "report.html").read_bytes():
            return []
        records = [
            f"{name}.{suffix}" for name in result.get("ieds", ()) for suffix in ("cfg", "dat")
        ]
        steps = [
            [path for path in folder.iterdir() if path.name in records]
            if pattern == "{records}"
            else list(folder.glob(pattern))
            for pattern in patterns
        ]
        times_s = [each for step in steps for each in sorted(p.stat().st_ctime for p in step)]
        paths = [path for step in steps for path in step]
        lags_ns = [each.st_ctime_ns - each.st_mtime_ns for each in map(Path.stat, paths)]
        # Each file was renamed just after its last byte, and a copy is not. Only where a report
        # and its result stand alone may both lags be too short for the clock to show.
        renamed = max(lags_ns) < _RENAMING_NS and (max(lags_ns) > 0 or len(paths) <= 2)
        if renamed and times_s == sorted(times_s) and times_s[-1] - times_s[0] < _LONGEST_WRITING_S:
            return paths
    return []
