"""Tell a capture, an SCL file and a record apart by their content."""

import os
import re
from enum import StrEnum
from pathlib import Path

from twinline.errors import TwinlineError

# Byte-order marks, the zeros of UTF-16, and white space.
_BEFORE_XML = b"\xef\xbb\xbf\xfe\xff\x00 \t\r\n"
_SCL_ROOT = re.compile(rb"<(?:\w+:)?SCL[\s>]")


class FileKind(StrEnum):
    """The values are the words that messages use."""

    CAPTURE = "a capture"
    SCL = "an SCL file"
    RECORD = "a record"


def kind_of(path: Path) -> FileKind:
    from faultrecords.pcap.formats import HEAD_OCTETS, is_capture

    if os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path)):
        # Its first bytes would be gone once they have told its kind.
        raise TwinlineError(
            "unknown_file", f"{path}: is a pipe or a device. Save its content, and give that file."
        )
    try:
        with path.open("rb") as stream:
            head = stream.read(HEAD_OCTETS)
        problem = "is not a capture, an SCL file or a record" if head else "is empty"
    except OSError as error:
        head, problem = b"", f"cannot be read ({error.strerror})"
    if is_capture(head):
        return FileKind.CAPTURE

    from faultrecords.reading import is_record
    from faultrecords.sel.cev import is_cev

    # A record's files may begin with anything, XML included, and its stem is no file at all.
    if (is_record(path) or is_cev(head)) and not _SCL_ROOT.search(head.replace(b"\0", b"")):
        return FileKind.RECORD
    if head.lstrip(_BEFORE_XML).startswith(b"<"):
        return FileKind.SCL
    raise TwinlineError(
        "unknown_file",
        f"{path}: {problem}. Give a pcap or pcapng file, an SCL file, or a record's .cfg, .cff, "
        ".cev, .zic or .zip file.",
    )
