"""Inspect a file as whatever its content says it is."""

from pathlib import Path

from twinline.analysis.inspection.result import Inspection
from twinline.errors import TwinlineError, user_errors
from twinline.files.records.kinds import FileKind, kind_of


@user_errors()
def inspect_file(
    path: str | Path, scd: str | Path | None = None, out: str | Path | None = None
) -> Inspection:
    """What a capture, SCL file or COMTRADE record holds, and what is wrong with it.

    Only a capture is compared with `scd`. An SCL file's dataflow is drawn in the folder `out`.
    """
    # Each kind's libraries are slow to import, and only one is needed.
    path = Path(path)
    kind = kind_of(path)
    if out is not None and kind is not FileKind.SCL:
        raise TwinlineError(
            "option_not_applicable",
            f"{path}: is {kind}, and --out is only for an SCL file. Leave the option out.",
        )
    if kind is FileKind.CAPTURE:
        from twinline.analysis.inspection.capture import inspect_capture

        return inspect_capture(path, scd)
    if kind is FileKind.SCL:
        from twinline.analysis.inspection.scl import inspect_scl

        return inspect_scl(path, out)
    from twinline.analysis.inspection.record import inspect_record

    return inspect_record(path)
