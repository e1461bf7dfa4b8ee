"""The reference data: simulated faults with known answers, and files from other makers' devices.

It is not part of the project. Tests read it in place, and skip where it is absent.
"""

import json
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DATA = Path(os.environ.get("TWINLINE_DATA", ROOT.parent / "shared" / "data"))
_ABSENT = pytest.mark.skip(reason="no reference data: set TWINLINE_DATA to its folder")


def need_data(relative=""):
    if not DATA.is_dir():
        pytest.skip(_ABSENT.kwargs["reason"])
    return DATA / relative


def fault_cases(*sets):
    """Parameters for a test: the folder of every case in these sets."""
    if not DATA.is_dir():
        return [pytest.param(None, marks=_ABSENT)]
    cases = [p.parent for name in sets for p in sorted(DATA.glob(f"faults/{name}/*/truth.json"))]
    assert cases, f"no fault cases in {sets}"
    return [pytest.param(case, id=f"{case.parent.name}/{case.name}") for case in cases]


def truth(case):
    return json.loads((case / "truth.json").read_text())


def public_files(kind):
    """Parameters for a test: the manifest's entry for every public file of this kind."""
    if not DATA.is_dir():
        return [pytest.param(None, marks=_ABSENT)]
    manifest = json.loads((DATA / "public" / "manifest.json").read_text())
    entries = [entry for entry in manifest["files"] if entry["kind"] == kind]
    assert entries, f"no {kind} files in the manifest"
    return [pytest.param(entry, id=entry["path"]) for entry in entries]
