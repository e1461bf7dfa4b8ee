"""All that is wrong or doubtful in a document. None of it stops the rest from being read."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain

from linemath.finding import Finding
from scl.checks.blocks import block_errors
from scl.checks.structure import structure_errors
from scl.checks.subscriptions import subscription_errors
from scl.declarations import ProtectionElement
from scl.reading.document import Document

# An error in a template repeats in every IED made from it.
MOST_OF_A_KIND = 25


def findings_in(document: Document, elements: Sequence[ProtectionElement]) -> tuple[Finding, ...]:
    errors = chain(
        block_errors(document), subscription_errors(document, elements), structure_errors(document)
    )
    counts: Counter[str] = Counter()
    findings = []
    for finding in dict.fromkeys(Finding(error.code, str(error)) for error in errors):
        counts[finding.code] += 1
        if counts[finding.code] <= MOST_OF_A_KIND:
            findings.append(finding)
    findings += [
        Finding(code, f"{document.name}: and {count - MOST_OF_A_KIND} more of the kind {code}.")
        for code, count in counts.items()
        if count > MOST_OF_A_KIND
    ]
    return tuple(findings)
