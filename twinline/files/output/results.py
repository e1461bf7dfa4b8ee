"""Results as JSON."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from twinline.files.output.atomic import write_whole

RESULT_FILE = "result.json"

Json = dict[str, Any]


def write_result(folder: Path, result: Mapping[str, object]) -> Path:
    """Keep what `--json` prints in an output folder."""
    path = folder / RESULT_FILE
    write_whole(path, json.dumps(result, indent=2) + "\n")
    return path
