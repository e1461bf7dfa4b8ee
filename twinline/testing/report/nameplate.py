"""Who tested what, and where."""

from collections.abc import Mapping

from linemath.finding import Finding
from scl.reading.elements import attribute
from twinline import __version__
from twinline.files.plan import Plan
from twinline.files.syntax.documents import shown
from twinline.files.syntax.keys import normalised
from twinline.testing.preparing.bench import Bench


def nameplate_of(
    plan: Plan, bench: Bench, read: Mapping[str, str], live: bool
) -> tuple[dict[str, str], list[Finding]]:
    """The report's identification of the relay, and any disagreements in it.

    What the relay says by MMS comes first, then the plan's [report], then the SCD.
    """
    given = plan.table.report.model_dump(exclude={"paper"})
    ied = bench.document.ieds[bench.relay].element
    made_by = " ".join(filter(None, (attribute(ied, key) for key in ("manufacturer", "type"))))
    said = {"serial_number": read.get("serNum", ""), "firmware": read.get("swRev", "")}
    disagreements = [
        Finding(
            "nameplate_differs",
            f"The plan gives the {key.replace('_', ' ')} as {shown(given[key])}, but the relay "
            f"says {shown(text)}. The report has the relay's.",
        )
        for key, text in said.items()
        if text and given[key] and normalised(text) != normalised(given[key])
    ]
    model = " ".join(filter(None, (read.get("vendor"), read.get("model"))))
    usual = {"device": model or made_by, "firmware": "" if live else __version__}
    nameplate = {key: said.get(key) or text or usual.get(key, "") for key, text in given.items()}
    return nameplate, disagreements
