"""Print what `inspect` or `listen` found."""

from twinline.cli.output import print_table, say
from twinline.jobs.inspection.result import Inspection


def print_inspection(result: Inspection) -> None:
    for line in result.lines():
        say(line)
    for title, headings, rows in result.tables():
        say(f"\n{title}")
        print_table(headings, rows)
    say("\nFindings" if result.findings else "\nNo findings.")
    for finding in result.findings:
        # A line break in a name from outside could pass for a finding of ours.
        say(f"  {finding.code}: " + finding.message.replace("\n", "\\n"))
