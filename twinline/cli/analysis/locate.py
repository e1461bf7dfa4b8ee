"""`twinline locate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from twinline.cli.analysis.options import Channels, Circuit, End, Local, RemoteChannels
from twinline.cli.output import JsonFlag, OutFolder, note, print_json, print_table, say

if TYPE_CHECKING:
    from twinline.analysis.locate.wording import Wording
    from twinline.analysis.story.result import Story


def locate(
    local: Local,
    line: Annotated[
        Path, typer.Option("--line", metavar="LINE", help="A line file, or a folder of them.")
    ],
    parallel: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="REC", help="A parallel circuit's record at this end; one per circuit."
        ),
    ] = None,
    remote: Annotated[
        Path | None, typer.Option(metavar="REC", help="The far end's record.")
    ] = None,
    remote_parallel: Annotated[
        list[Path] | None, typer.Option(metavar="REC", help="A parallel circuit's at the far end.")
    ] = None,
    tap: Annotated[
        list[Path] | None, typer.Option(metavar="REC", help="A tap's record; one for each tap.")
    ] = None,
    end: End = None,
    circuit: Circuit = None,
    channels: Channels = None,
    parallel_channels: Annotated[
        list[str] | None,
        typer.Option(metavar="MAP", help="The same for --parallel; without that, in LOCAL."),
    ] = None,
    remote_channels: RemoteChannels = None,
    remote_parallel_channels: Annotated[
        list[str] | None, typer.Option(metavar="MAP", help="The same for --remote-parallel.")
    ] = None,
    tap_channels: Annotated[
        list[str] | None, typer.Option(metavar="MAP", help="The same for --tap.")
    ] = None,
    earlier: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="REC", help="This bay's earlier faults, to learn the far source from."
        ),
    ] = None,
    earlier_parallel: Annotated[
        list[Path] | None,
        typer.Option(metavar="REC", help="The parallel bay's record of each --earlier."),
    ] = None,
    wave: Annotated[
        Path | None,
        typer.Option(
            metavar="REC", help="This end's travelling waves.  [default: LOCAL_TW, if any]"
        ),
    ] = None,
    remote_wave: Annotated[
        Path | None, typer.Option(metavar="REC", help="The far end's travelling waves.")
    ] = None,
    window_ms: Annotated[
        tuple[float, float] | None,
        typer.Option(metavar="START END", help="Move the window; it counts from the inception."),
    ] = None,
    towers: Annotated[Path | None, typer.Option(metavar="CSV", help="A tower list.")] = None,
    miles: Annotated[bool, typer.Option("--miles", help="Show distances in miles.")] = False,
    playback: Annotated[
        bool | None,
        typer.Option(
            "--playback/--no-playback",
            help="Also tell what twinline's relay does on the samples.  [default: with --out]",
        ),
    ] = None,
    out: OutFolder = None,
    as_json: JsonFlag = False,
) -> None:
    """Locate a fault from the records of one, some or all of a line's ends."""
    from twinline.analysis.locate import job
    from twinline.analysis.locate.wording import Wording

    result = job.locate(
        line,
        local,
        parallel=parallel,
        remote=remote,
        remote_parallel=remote_parallel,
        end=end,
        circuit=circuit,
        channels=channels,
        parallel_channels=parallel_channels,
        remote_channels=remote_channels,
        remote_parallel_channels=remote_parallel_channels,
        tap=tap,
        tap_channels=tap_channels,
        wave=wave,
        remote_wave=remote_wave,
        earlier=earlier,
        earlier_parallel=earlier_parallel,
        window_ms=window_ms,
        towers=towers,
        miles=miles,
        playback=playback,
        out=out,
    )
    if as_json:
        print_json(result.to_json())
    else:
        _print(Wording(result, miles))
    if result.report:
        note(f"Wrote {result.report}")


def _print(wording: "Wording") -> None:
    for text in (wording.headline(), *wording.details()):
        say(text)
    for warning in wording.result.warnings:
        say(f"Warning ({warning.code}): {warning.message}")
    _print_story(wording.result.story)
    if methods := wording.methods():
        say("")
        print_table(["Method", wording.unit, "Uses"], methods)
    say("")
    for each in wording.result.records:
        station = f" (station {each.station})" if each.station else ""
        say(f"{each.bay}: {each.file}{station}, {each.rate_hz:.0f} samples/s, {each.timing}")
        say(f"    {each.channel_text}")


def _print_story(story: "Story") -> None:
    if story.summary:
        say(f"\n{' '.join(story.summary)}\n")
        rows = [(f"{1e3 * each.time_s:z.1f}", each.bay or "", each.text) for each in story.steps]
        print_table(["ms", "Bay", "What the records show"], rows)
    if story.playback:
        say(f"\ntwinline's relay on the same samples: {' '.join(story.playback.summary)}")
    if story.findings:
        say("")
    for each in story.findings:
        say(f"Looks wrong ({each.code}): {each.message}")
