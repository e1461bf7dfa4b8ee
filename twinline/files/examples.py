"""The input files that come with twinline. A command takes each by its stem, from any folder."""

import os
from pathlib import Path

_HERE = Path(__file__).parent
# A wheel holds the clone's examples inside the package.
_FOLDER = next(filter(Path.is_dir, (_HERE / "_examples", _HERE.parents[1] / "examples")), _HERE)
DEMO = _HERE / "scenarios" / "calero.toml"


def example_files() -> dict[str, Path]:
    """Each example's location, by its path relative to a folder of examples."""
    found = (path for path in sorted(_FOLDER.rglob("*.*")) if path.suffix != ".pyc")
    return {DEMO.name: DEMO} | {path.relative_to(_FOLDER).as_posix(): path for path in found}


def file_or_example(name: str | Path) -> Path:
    """The path that `name` stands for. A user's own file wins over an example."""
    if os.path.isfile(name):
        return Path(name)
    named = {path.stem: path for path in example_files().values() if path.suffix == ".toml"}
    return named.get(str(name), Path(name))
