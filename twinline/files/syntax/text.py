"""Read a text file as users save it."""

from pathlib import Path

from faultrecords.comtrade.text import decode
from twinline.errors import TwinlineError

MAX_BYTES = 2_000_000


def read_text(path: Path, kind: str) -> str:
    """A text file in any encoding that users save, with Unix line ends."""
    try:
        with path.open("rb") as stream:
            raw = stream.read(MAX_BYTES + 1)
    except OSError as error:
        message = f"{path}: cannot be read ({error.strerror}). Give the path of a {kind} file."
        raise TwinlineError("unreadable", message) from error
    if len(raw) > MAX_BYTES:
        message = (
            f"{path}: is over {MAX_BYTES // 10**6} MB. Check that it is the {kind} file you meant."
        )
        raise TwinlineError("too_large", message)
    text = decode(raw).lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise TwinlineError("not_text", f"{path}: is not text. Give a {kind} file.")
    return text.replace("\r\n", "\n").replace("\r", "\n")
