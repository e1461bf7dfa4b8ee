"""Pick one candidate by what the user wrote, or say which there are."""

import shlex
from collections.abc import Mapping
from typing import TypeVar

from scl.errors import SclError
from scl.reading.document import Document

T = TypeVar("T")

_MOST_SHOWN = 30


def choose(
    document: Document, candidates: Mapping[str, T], wanted: str, what: str, option: str
) -> T:
    """Candidates are named `IED/LD/...`, and `wanted` may leave out the end of the name.

    `option` is how the choice is given on the command line: `--relay S1=`.
    """
    if wanted in candidates:
        return candidates[wanted]
    names = matching(candidates, wanted)
    if len(names) == 1:
        return candidates[names[0]]
    if not candidates:
        raise SclError(
            "no_candidate",
            f"{document.name}: it holds no usable {what}. "
            "`twinline inspect` shows what its control blocks and inputs lack.",
        )
    problem = f"there is more than one {what}" if names else f"{wanted!r} is no {what}"
    names = names or list(candidates)
    more = [f"and {len(names) - _MOST_SHOWN} more"] if len(names) > _MOST_SHOWN else []
    listed = "\n  ".join([*(option + shlex.quote(name) for name in names[:_MOST_SHOWN]), *more])
    raise SclError("ambiguous_choice", f"{document.name}: {problem}. Give one of:\n  {listed}")


def matching(candidates: Mapping[str, object], wanted: str) -> list[str]:
    return [name for name in candidates if not wanted or name.startswith(wanted + "/")]
