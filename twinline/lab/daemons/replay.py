"""Send a COMTRADE record or a capture as live frames."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from twinline.errors import TwinlineError, user_errors
from twinline.files.records.kinds import FileKind, kind_of
from twinline.lab.daemons.replayed import Replayed
from twinline.runtime.wire.safety import Access

LEAD_S = 1.0


def _ignore(_: str) -> None: ...


@user_errors()
def replay(
    path: str | Path,
    interfaces: Sequence[str],
    *,
    arm: bool = False,
    simulate: bool = True,
    scd: str | Path | None = None,
    unit: str | None = None,
    channels: str | None = None,
    lead_s: float | None = None,
    smp_synch: int | None = None,
    progress: Callable[[str], None] = _ignore,
) -> Replayed:
    """Nothing is sent without `arm`. The arguments from `scd` to `smp_synch` are for a record.

    Another process may call `progress`, so it must be importable, as `print` is.
    """
    access = Access(interfaces, arm, simulate)
    kind = kind_of(Path(path))
    if kind is FileKind.RECORD:
        from twinline.lab.daemons.replay_record import replay_record

        lead_s = LEAD_S if lead_s is None else lead_s
        show = partial(_tell, progress)
        return replay_record(path, access, show, scd, unit, channels, lead_s, smp_synch)
    if kind is not FileKind.CAPTURE:
        raise TwinlineError(
            "not_replayable", f"{path}: holds no signals. Give a COMTRADE record or a capture."
        )
    if any(option is not None for option in (scd, unit, channels, lead_s, smp_synch)):
        raise TwinlineError(
            "record_option",
            f"{path}: a capture is sent as it is. Leave out --scd, --unit, --channels, "
            "--lead-s and --force-smp-synch, or `twinline convert` it to a record first.",
        )
    from twinline.lab.daemons.replay_capture import replay_capture

    return replay_capture(path, access, progress)


def _tell(progress: Callable[[str], None], event: Mapping[str, Any]) -> None:
    for each in (*event.get("notices", ()), event):
        if "message" in each:
            progress(each["message"])
