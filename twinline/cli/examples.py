"""`twinline examples`."""

from pathlib import Path
from typing import Annotated

import typer

from twinline.cli.output import JsonFlag, print_json, say


def examples(
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="Where to put them.")] = Path(
        "examples"
    ),
    as_json: JsonFlag = False,
) -> None:
    """Copy the manual's example files here. A file that is there already is left as it is."""
    from twinline.files.examples import example_files
    from twinline.files.output.atomic import write_whole

    lacking = {out / name: at for name, at in example_files().items() if not (out / name).exists()}
    for path, source in lacking.items():
        write_whole(path, source.read_bytes())
    if as_json:
        print_json({"schema": 1, "files": list(map(str, lacking))})
    else:
        say(f"Wrote {len(lacking)} files in {out}.")
