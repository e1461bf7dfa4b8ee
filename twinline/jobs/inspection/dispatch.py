"""Tell a file's kind by its content, and inspect it as that."""

import os
import re
from pathlib import Path

from twinline.errors import TwinlineError, user_errors
from twinline.jobs.inspection.result import Inspection

# Byte-order marks, the zeros of UTF-16, and white space.
_BEFORE_XML = b"\xef\xbb\xbf\xfe\xff\x00 \t\r\n"
_SCL_ROOT = re.compile(rb"<(?:\w+:)?SCL[\s>]")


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
    if out is not None and kind != "an SCL file":
        raise TwinlineError(
            "option_not_applicable",
            f"{path}: is {kind}, and --out is only for an SCL file. Leave the option out.",
        )
    if kind == "a capture":
        from twinline.jobs.inspection.capture import inspect_capture

        return inspect_capture(path, scd)
    if kind == "an SCL file":
        from twinline.jobs.inspection.scl import inspect_scl

        return inspect_scl(path, out)
    from twinline.jobs.inspection.record import inspect_record

    return inspect_record(path)


def kind_of(path: Path) -> str:
    from faultrecords.pcap.formats import HEAD_OCTETS, is_capture

    if os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path)):
        # Its first bytes would be gone once they have told its kind.
        raise TwinlineError(
            "unknown_file", f"{path}: is a pipe or a device. Save its content, and give that file."
        )
    try:
        with path.open("rb") as stream:
            head = stream.read(HEAD_OCTETS)
        problem = "is not a capture, an SCL file or a COMTRADE record" if head else "is empty"
    except OSError as error:
        head, problem = b"", f"cannot be read ({error.strerror})"
    if is_capture(head):
        return "a capture"

    from faultrecords.comtrade.reader import is_comtrade

    # A record's files may begin with anything, XML included, and its stem is no file at all.
    if is_comtrade(path) and not _SCL_ROOT.search(head.replace(b"\0", b"")):
        return "a COMTRADE record"
    if head.lstrip(_BEFORE_XML).startswith(b"<"):
        return "an SCL file"
    raise TwinlineError(
        "unknown_file",
        f"{path}: {problem}. Give a pcap or pcapng file, an SCL file, or a COMTRADE .cfg or .cff.",
    )
