"""The page for an estimate: each figure beside its setting, and the waveforms behind them."""

import numpy as np
from markupsafe import Markup

from linemath.estimation.estimate import LABELS
from twinline.analysis.estimate.measuring import MeasuredEvent
from twinline.analysis.estimate.result import LineEstimate
from twinline.analysis.locate.figures import waveforms_figure
from twinline.reports import plots
from twinline.reports.page import render


def report_html(result: LineEstimate, measured: list[MeasuredEvent]) -> str:
    return render(
        "estimate.html",
        result=result,
        terminal=measured[0].terminal,
        plane=_plane(result) if result.figures else None,
        waveforms=[waveforms_figure(each.ends) for each in measured],
    )


def _plane(result: LineEstimate) -> Markup:
    drawing, panels = plots.figure(height=3.4, columns=len(result.figures))
    circle = np.exp(1j * np.linspace(0, 2 * np.pi, 100))
    for axes, (name, (ohm, uncertainty)) in zip(panels, result.figures.items(), strict=True):
        edge = ohm + uncertainty * abs(ohm) * circle
        axes.fill(edge.real, edge.imag, color=plots.COLOURS[1], alpha=0.15, linewidth=0)
        axes.plot(ohm.real, ohm.imag, "o", color=plots.COLOURS[1], label="estimate")
        if (setting := result.settings_ohm.get(name)) is not None:
            axes.plot(setting.real, setting.imag, "x", color=plots.COLOURS[0], label="line file")
        axes.set(title=LABELS[name], xlabel="R, Ω", ylabel="X, Ω")
        axes.set_aspect("equal", adjustable="datalim")
        axes.margins(0.15)
    panels[0].legend(fontsize="small")
    return plots.svg(
        drawing, "Each estimate in its circle of uncertainty, and the line file's value"
    )
