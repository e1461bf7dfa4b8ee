"""All that a study of one's own imports. docs/how-to/run-studies.md says how to write one."""

from twinline.reports.plots import figure
from twinline.studies.model import Plot, Study, Table

__all__ = ["Plot", "Study", "Table", "figure"]
