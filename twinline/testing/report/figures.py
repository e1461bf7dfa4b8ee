"""The plots of a test's report."""

import math
from collections.abc import Sequence

from matplotlib.axes import Axes

from twinline.reports.document import Picture
from twinline.reports.plots import COLOURS, DASHES, INK, escape_tex, figure
from twinline.testing.preparing.bench import whole_of
from twinline.testing.preparing.cases import case_words, heading_of
from twinline.testing.preparing.sheet import Sheet, is_to_earth
from twinline.testing.preparing.shots import unit_of
from twinline.testing.result import ShotResult
from twinline.testing.running.verdicts import Verdict
from twinline.testing.statistics import StatisticsRow

_ALLOWED = f"{COLOURS[2]}40"  # a quarter opaque
_MARKS = {Verdict.PASSED: ("o", "#166534"), Verdict.FAILED: ("x", "#b91c1c")}
_MOST_CURVES = 8


def timeline(shot: ShotResult, signals: Sequence[str]) -> Picture:
    """When each signal was on, with the phases and inputs that changed."""
    seen = shot.trials[-1].observation
    assert seen is not None
    moved = [*(c.signal for c in seen.changes if c.on), *(c.signal for c in shot.checks)]
    wholes = list(dict.fromkeys([*signals, *map(whole_of, moved)]))
    names = sorted({*signals, *moved}, key=lambda name: (wholes.index(whole_of(name)), name))

    def ms(time_ns: int) -> float:
        return (time_ns - seen.inception_ns) / 1e6

    drawing, (axes,) = figure(height=0.65 + 0.28 * min(len(names), 24))
    for check in shot.checks:
        if check.window_ms and check.origin_ns:
            first_ms, last_ms = (
                min(ms(check.origin_ns) + e, ms(seen.end_ns)) for e in check.window_ms
            )
            row = names.index(check.signal)
            axes.broken_barh(
                [(first_ms, last_ms - first_ms)], (row - 0.45, 0.9), facecolor=_ALLOWED
            )
    for row, name in enumerate(names):
        spans = [(ms(rose), (fell - rose) / 1e6) for rose, fell in seen.spans_ns(name)]
        axes.broken_barh(
            spans, (row - 0.18, 0.36), color=COLOURS[1 if whole_of(name) in signals else 4]
        )
    axes.axvline(0, color=INK, linewidth=1)
    axes.set_yticks(range(len(names)), [escape_tex(name[:24]) for name in names])
    margin_ms = (seen.end_ns - seen.start_ns) / 1e8
    axes.set(
        xlim=(ms(seen.start_ns) - margin_ms, ms(seen.end_ns) + margin_ms),
        ylim=(len(names) - 0.5, -0.5),
        xlabel="ms from the inception",
    )
    return Picture(drawing, f"When each signal was on in {shot.name}")


def search_plot(shot: ShotResult) -> Picture:
    (reading,), tried = shot.readings, [each for each in shot.trials if each.searched is not None]
    drawing, (axes,) = figure(height=1.4)
    for row, verdict in enumerate((Verdict.FAILED, Verdict.PASSED)):
        places = [each.searched or 0 for each in tried if each.verdict is verdict]
        axes.plot(places, [row] * len(places), "xo"[row])
    low, high, _ = reading.limits
    if math.isfinite(low) or math.isfinite(high):
        left, right = axes.get_xlim()
        axes.axvspan(
            *(end if math.isinf(e) else e for e, end in ((low, left), (high, right))),
            facecolor=_ALLOWED,
        )
    if reading.measured is not None:
        axes.axvline(reading.measured, color=INK, linewidth=1)
    axes.set_yticks([0, 1], ["did not", "operated"])
    axes.set(ylim=(-0.6, 1.6), xlabel=_axis_label(shot.quantity or ""))
    return Picture(drawing, f"Where the relay operated in {shot.name}")


def rx_plot(
    sheet: Sheet, shots: Sequence[ShotResult], description: str, whole: bool = False
) -> Picture:
    """The zones and the shots' impedances. It zooms in on the latter, unless `whole`."""
    points = [(each.point, each.verdict) for each in shots if each.point and each.verdict in _MARKS]
    aimed_at = {point.zone for point, _ in points}
    loops = [
        e
        for e in ("AG", "BC")
        if whole or any(is_to_earth(p.loop) == is_to_earth(e) for p, _ in points)
    ]
    drawing, panels = figure(1, 3.9, len(loops))
    drawing.set_layout_engine("compressed", wspace=0.08, w_pad=0.1)
    slack = sheet.table.tolerance_percent / 100
    for axes, loop in zip(panels, loops, strict=True):
        shown = [0j]
        for number, zone in enumerate(sheet.zones):
            z, colour = zone.outline(loop), COLOURS[number % len(COLOURS)]
            axes.plot(z.real, z.imag, DASHES[number % 4], color=colour, label=escape_tex(zone.name))
            band = [*(z * (1 + slack)), *(z[::-1] * (1 - slack))]
            axes.fill(
                [e.real for e in band],
                [e.imag for e in band],
                color=colour,
                alpha=0.15,
                linewidth=0,
            )
            shown += band if whole or zone.name in aimed_at else []
        for verdict, (mark, colour) in _MARKS.items():
            own = [
                p.z_ohm
                for p, v in points
                if v is verdict and is_to_earth(p.loop) == is_to_earth(loop)
            ]
            if own:
                axes.plot(
                    [z.real for z in own],
                    [z.imag for z in own],
                    mark,
                    color=colour,
                    markersize=5,
                    label=verdict.value,
                )
            shown += own
        _frame(axes, shown, sheet)
        axes.set_title(
            "Earth loops" if is_to_earth(loop) else "Phase loops", loc="left", fontsize="medium"
        )
        axes.legend(fontsize="small", loc="upper right", framealpha=0.9)
    return Picture(drawing, description)


def _frame(axes: Axes, shown: Sequence[complex], sheet: Sheet) -> None:
    rs, xs = [z.real for z in shown], [z.imag for z in shown]
    half = 0.56 * max(max(rs) - min(rs), max(xs) - min(xs)) or 1
    r_ohm, x_ohm = (max(rs) + min(rs)) / 2, (max(xs) + min(xs)) / 2
    axes.set(
        xlim=(r_ohm - half, r_ohm + 1.3 * half), ylim=(x_ohm - half, x_ohm + half), aspect="equal"
    )
    axes.set(xlabel="R, primary Ω", ylabel="X, primary Ω")
    axes.axhline(0, color=INK, linewidth=0.6)
    axes.axvline(0, color=INK, linewidth=0.6)
    if ratio := sheet.table.primary_per_secondary:
        scales = (lambda ohm: ohm / ratio, lambda ohm: ohm * ratio)
        axes.secondary_yaxis("right", functions=scales).set_ylabel("secondary Ω")


def curves(rows: Sequence[StatisticsRow], description: str) -> Picture | None:
    """The first measure against the sweep's last numeric key, with a curve for each other value."""
    rows = [each for each in rows if each.name == rows[0].name]
    keys = list(rows[0].case) if rows else []
    numeric = [key for key in keys if not any(isinstance(row.case[key], str) for row in rows)]
    if not numeric or not any(row.measured for row in rows):
        return None
    across = numeric[-1]
    by_curve: dict[str, list[StatisticsRow]] = {}
    for row in sorted(rows, key=lambda each: each.case[across]):
        label = ", ".join(case_words(key, row.case[key]) for key in keys if key != across)
        by_curve.setdefault(label, []).append(row)
    if len(by_curve) > _MOST_CURVES:
        return None
    fields = ("least", "mean", "greatest") if any(row.shots > 1 for row in rows) else ("mean",)
    drawing, panels = figure(1, 3.3, len(fields))
    highest = max(row.greatest or 0 for row in rows)
    for axes, field in zip(panels, fields, strict=True):
        axes.sharey(panels[0])
        for number, (label, curve) in enumerate(by_curve.items()):
            # The longest time of a case that did not always trip is not known.
            known = [
                row.measured == row.shots or (row.measured and field != "greatest") for row in curve
            ]
            values = [
                getattr(row, field) if k else math.nan for row, k in zip(curve, known, strict=True)
            ]
            places = [float(row.case[across]) for row in curve]
            axes.plot(
                places,
                values,
                "osD^vP*X"[number] + DASHES[number % 4],
                markersize=4,
                linewidth=1.2,
                label=escape_tex(label),
            )
        places = [float(row.case[across]) for row in rows]
        if across == "sir":
            axes.set_xscale("log")
            axes.set_xticks(
                sorted(set(places)), [f"{each:g}" for each in sorted(set(places))], minor=False
            )
            axes.minorticks_off()
        else:
            margin = (max(places) - min(places)) / 30
            axes.set_xlim(min(places) - margin, max(places) + margin)
        axes.set_xlabel(escape_tex(_axis_label(across)))
        axes.set_title(field.capitalize() if len(fields) > 1 else "", loc="left", fontsize="medium")
    panels[0].set_ylabel(escape_tex(", ".join(filter(None, (rows[0].name, rows[0].unit)))))
    if rows[0].unit == "ms":
        panels[0].set_ylim(0, 1.05 * highest)
    if len(by_curve) > 1:
        panels[-1].legend(
            loc="center left", bbox_to_anchor=(1, 0.5), fontsize="small", frameon=False
        )
    return Picture(drawing, description)


def _axis_label(key: str) -> str:
    if key.endswith("reach_percent"):
        return "place, % of the reach"
    return ", ".join(filter(None, (heading_of(key), unit_of(key))))
