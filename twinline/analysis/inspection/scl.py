"""What an SCL file holds, who subscribes to what, and what is wrong with it."""

from dataclasses import asdict, dataclass
from pathlib import Path

from ied.protection.catalogue import ELEMENTS
from linemath.finding import Finding
from scl.checks.dataflow import Dataflow, Flow, dataflow_of
from scl.checks.drawing import draw_dataflow
from scl.checks.findings import findings_in
from scl.reading.document import read_scl
from scl.reading.elements import choices
from twinline.analysis.inspection.result import InspectionTable
from twinline.errors import user_errors
from twinline.files.output.staging import write_output


@dataclass(frozen=True)
class SclInspection:
    path: Path
    edition: str
    dataflow: Dataflow
    findings: tuple[Finding, ...]
    page: Path | None = None

    def to_json(self) -> dict[str, object]:
        return {
            "schema": 1,
            "kind": "scl",
            "edition": self.edition,
            "ieds": list(self.dataflow.ieds),
            "control_blocks": [_flow_json(flow) for flow in self.dataflow.flows],
            "absent_sources": [_flow_json(flow) for flow in self.dataflow.from_absent],
            "findings": [finding.to_json() for finding in self.findings],
        }

    def lines(self) -> list[str]:
        drawn = [f"The dataflow is drawn in {self.page}."] if self.page else []
        return [f"{self.path}: {self.summary()}", *drawn]

    def summary(self) -> str:
        ieds, kinds = self.dataflow.ieds, [flow.kind for flow in self.dataflow.flows]
        return (
            f"SCL of Edition {self.edition}, with {kinds.count('goose')} GOOSE and "
            f"{kinds.count('sv')} SV control blocks. IEDs ({len(ieds)}): {choices(ieds)}."
        )

    def tables(self) -> list[InspectionTable]:
        flows = self.dataflow.flows
        blocks = [
            (f.service, f.label, None if f.appid is None else f"{f.appid:04X}", f.mac, f.members)
            for f in flows
        ]
        subscriptions = [
            (flow.label + remark, each.ied, choices(each.inputs) if each.inputs else None)
            for some, remark in ((flows, ""), (self.dataflow.from_absent, " (absent)"))
            for flow in some
            for each in flow.subscribers
        ]
        tables: list[InspectionTable] = [
            ("Control blocks", ("Kind", "IED/LD/name", "APPID", "Destination", "Members"), blocks),
            ("Subscriptions", ("From", "To", "Inputs"), subscriptions),
        ]
        return [table for table in tables if table[2]]


@user_errors()
def inspect_scl(path: str | Path, out: str | Path | None = None) -> SclInspection:
    """Read and check an SCL file. The folder `out` receives `dataflow.html`."""
    document = read_scl(path)
    page = None if out is None else Path(out) / "dataflow.html"
    result = SclInspection(
        Path(path), document.edition, dataflow_of(document), findings_in(document, ELEMENTS), page
    )
    if page:
        write_output(page, "inspect", _page(result), [path])
    return result


def _page(result: SclInspection) -> str:
    from markupsafe import Markup

    from twinline.reports.page import render

    return render("dataflow.html", result=result, drawing=Markup(draw_dataflow(result.dataflow)))


def _flow_json(flow: Flow) -> dict[str, object]:
    subscribers = [{"ied": each.ied, "inputs": list(each.inputs)} for each in flow.subscribers]
    return asdict(flow) | {"subscribers": subscribers}
