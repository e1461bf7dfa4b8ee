"""The faults from which a relay learns the far source, kept beside its records."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, Field, ValidationError

from linemath.estimation.earlier_fault import EarlierFault
from twinline.errors import TwinlineError
from twinline.files.output.atomic import write_whole
from twinline.files.output.staging import file_stem

_MOST_BYTES = 1_000_000  # a relay writes about 20,000


class _Stored(BaseModel):
    version: Literal[1] = Field(alias="schema")
    faults: list[EarlierFault]  # the oldest first


def read_earlier_faults(folder: Path, ied: str) -> list[EarlierFault]:
    path = _path(folder, ied)
    try:
        with path.open(encoding="utf-8-sig") as stream:
            return _Stored.model_validate_json(stream.read(_MOST_BYTES)).faults
    except FileNotFoundError:
        return []
    except ValidationError as error:
        first = error.errors()[0]
        why = f"{'.'.join(map(str, first['loc'])) or 'its text'}: {first['msg']}"
    except (OSError, UnicodeError) as error:
        why = str(error)
    raise TwinlineError(
        "earlier_faults_unreadable",
        f"{path}: cannot be read ({why}). {ied} runs without it, and saves no faults until you "
        "delete it.",
    )


def write_earlier_faults(folder: Path, ied: str, faults: Sequence[EarlierFault]) -> None:
    read_earlier_faults(folder, ied)  # a file that is not understood is not replaced
    stored = _Stored(schema=1, faults=list(faults))
    write_whole(_path(folder, ied), stored.model_dump_json(by_alias=True, indent=1) + "\n")


def _path(folder: Path, ied: str) -> Path:
    return folder / f"{file_stem(ied)}_earlier_faults.json"
