"""The `estimate` job: from files to impedances, a corrected line file and a report."""

from dataclasses import replace
from pathlib import Path

from linemath.errors import LineMathError
from linemath.estimation import correction
from linemath.estimation.estimate import LABELS
from linemath.estimation.network import UNLIKE, estimate_circuit
from linemath.finding import Finding
from linemath.network import Network
from linemath.signals.distortion import SERIES_CAPACITOR
from twinline.analysis.estimate.measuring import MeasuredEvent, measure
from twinline.analysis.estimate.result import EventUsed, LineEstimate
from twinline.errors import TwinlineError, user_errors
from twinline.files.event_list import EventTable, load_events
from twinline.files.line_writer import write_line
from twinline.files.output.atomic import write_whole
from twinline.files.output.results import write_result
from twinline.files.output.staging import check_output, output_folder

_CORRECTED = "corrected-line.toml"
_COMPENSATED = Finding(
    "series_compensated",
    "Nothing is given: a series capacitor, which a fault may also bypass, cannot be told from the "
    "line's own impedance.",
)
_COUPLED_LEFT_OUT = Finding(
    UNLIKE.code,
    "The line file's two circuits differ, so only the events with the other one open were used.",
)


@user_errors()
def estimate(
    line: str | Path,
    local: str | Path,
    *,
    remote: str | Path,
    parallel: str | Path | None = None,
    remote_parallel: str | Path | None = None,
    distance_km: float | None = None,
    end: str | None = None,
    circuit: int | None = None,
    channels: str | None = None,
    parallel_channels: str | None = None,
    remote_channels: str | None = None,
    remote_parallel_channels: str | None = None,
    wave: str | Path | None = None,
    remote_wave: str | Path | None = None,
    events: str | Path | None = None,
    out: str | Path | None = None,
) -> LineEstimate:
    """Estimate a line's impedances from both ends' records of a fault, and of those in `events`.

    The line file's impedances are only compared with the result. `out` receives `report.html`,
    `result.json` and, if any setting can be improved, `corrected-line.toml`.
    """
    if out is not None:
        check_output(out, "estimate", ["report.html", "result.json", _CORRECTED], [line])
    first = EventTable.model_construct(
        local=Path(local),
        remote=Path(remote),
        parallel=_path(parallel),
        remote_parallel=_path(remote_parallel),
        wave=_path(wave),
        remote_wave=_path(remote_wave),
        channels=channels,
        remote_channels=remote_channels,
        parallel_channels=parallel_channels,
        remote_parallel_channels=remote_parallel_channels,
        distance_km=distance_km,
    )
    further = load_events(events) if events is not None else []
    measured = [measure(line, first, end, circuit)]
    end, circuit = measured[0].terminal
    measured += [measure(line, each, end, circuit) for each in further]
    _refuse_repeats(measured)
    _refuse_unknown_states(line, measured)
    network, terminal = measured[0].line.network, measured[0].terminal
    unlike = correction.unlike_twin(network, circuit)
    measured = _uncoupled_events(measured) if unlike else measured
    try:
        found = estimate_circuit(network, terminal, [each.event for each in measured])
    except LineMathError as error:
        raise TwinlineError(error.code, f"{line}: {error}") from error
    if any(w.code == SERIES_CAPACITOR.code for each in measured for w in each.warnings):
        found = replace(found, figures={}, warnings=(*found.warnings, _COMPENSATED))
    settings_ohm = correction.settings_ohm(network, terminal)
    new_ohm = correction.corrections_ohm(settings_ohm, found.figures)
    result = LineEstimate(
        found.figures,
        settings_ohm,
        new_ohm,
        correction.zone1_reach(settings_ohm, new_ohm),
        tuple(
            EventUsed(
                fit,
                each.distance_by,
                each.event.coupled,
                {r.name: ", ".join(map(" = ".join, r.channels.items())) for _, r in each.ends},
            )
            for fit, each in zip(found.events, measured, strict=True)
        ),
        (*found.warnings, *(warning for each in measured for warning in each.warnings)),
    )
    if out is None:
        return result
    with output_folder(out, "estimate", inputs=[line]) as staging:
        result = _write(staging, line, network, measured, result)
    return replace(result, files=tuple(Path(out) / each.name for each in result.files))


def _path(given: str | Path | None) -> Path | None:
    return None if given is None else Path(given)


def _refuse_repeats(measured: list[MeasuredEvent]) -> None:
    """An event given twice would narrow the uncertainty, with nothing more known."""
    seen = set()
    for each in measured:
        if (mark := each.event.local.fault_a.tobytes()) in seen:
            message = f"{each.ends[0][1].name}: this event is given twice. List it once."
            raise TwinlineError("repeated_event", message)
        seen.add(mark)


def _refuse_unknown_states(line: str | Path, measured: list[MeasuredEvent]) -> None:
    if len({each.event.parallel_state is None for each in measured}) > 1:
        raise TwinlineError(
            "no_parallel_circuit",
            f"{line}: has no parallel circuit, but some of the events have its records. "
            'Add parallel_state = "in_service" to it.',
        )


def _uncoupled_events(measured: list[MeasuredEvent]) -> list[MeasuredEvent]:
    """Keep only the events in which the parallel circuit carried no current, if any."""
    alone = [each for each in measured if not each.event.coupled]
    if len(alone) in (0, len(measured)):
        return measured
    return [replace(alone[0], warnings=(*alone[0].warnings, _COUPLED_LEFT_OUT)), *alone[1:]]


def _write(
    folder: Path,
    line: str | Path,
    network: Network,
    measured: list[MeasuredEvent],
    result: LineEstimate,
) -> LineEstimate:
    from twinline.analysis.estimate.report import report_html

    report, corrected = folder / "report.html", folder / _CORRECTED
    written = []
    if result.corrected_ohm:
        names = ", ".join(LABELS[name] for name in result.corrected_ohm)
        comment = f"{Path(line).name}, with {names} from twinline estimate."
        better = correction.corrected(network, measured[0].terminal, result.corrected_ohm)
        try:
            write_line(corrected, better, comment, measured[0].line)
            written.append(corrected)
        except TwinlineError as error:
            if error.code != "bad_value":
                raise
            # The estimates stand. It is the settings beside them that cannot be right.
            warning = Finding("not_corrected", error.message.replace(str(corrected), _CORRECTED))
            result = replace(result, warnings=(*result.warnings, warning))
    write_whole(report, report_html(result, measured))
    return replace(result, files=(report, write_result(folder, result.to_json()), *written))
