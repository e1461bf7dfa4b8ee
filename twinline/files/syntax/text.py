"""Read a text file as users save it."""

import codecs
from pathlib import Path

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
    text = _decode(raw).lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise TwinlineError("not_text", f"{path}: is not text. Give a {kind} file.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decode(raw: bytes) -> str:
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return raw.decode("utf-32", "replace")
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16", "replace")
    if b"\0" in raw[:2]:
        return raw.decode("utf-16-be" if raw[0] == 0 else "utf-16-le", "replace")
    try:
        return raw.decode()
    except UnicodeDecodeError:
        # Keys and numbers are ASCII, so another code page can only garble a name or a comment.
        return raw.decode("cp1252", "replace")
