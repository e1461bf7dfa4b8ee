"""Run a study, or resume it."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from twinline.errors import TwinlineError, user_errors
from twinline.files.examples import file_or_example
from twinline.files.output.staging import check_output, output_folder
from twinline.files.plugins import PluginPaths
from twinline.files.scenario import ScenarioSource
from twinline.files.syntax.documents import suggest
from twinline.reports.display import Cells, Tabular, data_frame
from twinline.runtime.pool import job_count
from twinline.studies import shipped
from twinline.studies.datasets.layout import FILES
from twinline.studies.journal import Journal, Rows
from twinline.studies.local import shots_on_cores
from twinline.studies.model import Study, Table
from twinline.studies.own import own_study
from twinline.studies.report import columns_of, flat_rows, write_report, write_table
from twinline.studies.sweep import sweep_study

if TYPE_CHECKING:
    from matplotlib.figure import Figure

ProgressCallback = Callable[[int, int], None]


@dataclass(frozen=True)
class StudyResult(Tabular):
    name: str
    shots: Rows
    failed: Rows
    tables: tuple[Table, ...]
    study: Study = field(repr=False)
    valid: Rows = field(repr=False)

    def to_json(self) -> dict[str, object]:
        return {"schema": 1, "study": self.name, "shots": list(self.shots)}

    def to_frame(self) -> Any:
        """A pandas DataFrame with the rows and columns of shots.csv."""
        return data_frame(flat_rows(self.shots), columns=columns_of(self.shots)).set_index("shot")

    def plots(self) -> dict[str, "Figure"]:
        """The report's plots, by name."""
        plots = self.study.draw(self.valid) if self.valid else ()
        return {each.name: each.figure for each in plots}

    def _rows(self) -> Iterator[Cells]:
        for table in self.tables[-1:]:
            yield from (dict(zip(table.headings, row, strict=True)) for row in table.rows)

    def _summary(self) -> Iterator[str]:
        yield self.study.description
        yield f"{len(self.shots)} shots, of which {len(self.failed)} failed."


@user_errors()
def run_study(
    study: ScenarioSource,
    out: str | Path | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: ProgressCallback | None = None,
    plugins: PluginPaths = (),
) -> StudyResult:
    """Every shot of a scenario's `[sweep]` and `[random]`, of a Python file or of a shipped study.

    `progress` is called with the shots finished and their total: once before any is taken, and
    after each. With `out`, finished shots survive an interruption and are not taken again.
    """
    jobs = job_count(jobs)
    folder = None if out is None else Path(out)
    return run_cases(
        _find(study, plugins), folder, jobs=jobs, scheduler=scheduler, progress=progress
    )


def run_cases(
    study: Study,
    out: Path | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: ProgressCallback | None = None,
) -> StudyResult:
    report = progress or (lambda done, total: None)
    journal = _open_journal(study, out)
    done, total = int(journal.valid.sum()), len(study.cases)
    left = ((n, study.cases[n]) for n in range(total) if not journal.valid[n])
    if scheduler:
        from twinline.studies.cluster import shots_on_cluster

        shot_bytes = study.dataset.shot_bytes if study.dataset else 0
        shots = shots_on_cluster(study.shoot, left, scheduler, shot_bytes)
    else:
        shots = shots_on_cores(study.shoot, left, min(job_count(jobs), total - done), study.batch)
    try:
        report(done, total)
        with closing(shots):
            for number, row in shots:
                if study.blank and not row["valid"]:
                    row = {**study.blank(study.cases[number]), **row}
                journal.add(number, row)
                report(done := done + 1, total)
        return _finish(study, journal)
    except BaseException:
        with closing(journal), suppress(TwinlineError):  # the reason for leaving matters more
            if journal.path and done:
                write_table(journal.path.with_suffix(".csv"), Rows(journal, journal.finished))
            else:
                journal.remove()
        raise


def _open_journal(study: Study, out: Path | None) -> Journal:
    if out is not None:
        check_output(out, "study", files_of(study))
    if study.dataset is None:
        return Journal(out, study)
    if out is None:
        origin = study.dataset.scenario.document.origin
        message = f"{origin}: has a [dataset], which needs a folder. Give --out DIR."
        raise TwinlineError("usage", message)
    from twinline.studies.datasets.journal import DatasetJournal

    return DatasetJournal(out, study, study.dataset)


def files_of(study: Study) -> list[str]:
    """The names of the files that a study writes, besides its plots."""
    return [*(FILES if study.dataset else ()), "shots.csv", "report.html"]


def _finish(study: Study, journal: Journal) -> StudyResult:
    shots, valid, failed = (
        Rows(journal, each) for each in (journal.finished, journal.valid, ~journal.valid)
    )
    tables = tuple(study.tabulate(valid)) if valid else ()
    if journal.path:
        with output_folder(journal.path.parent, "study") as staging:
            write_table(staging / "shots.csv", shots)
            write_report(staging, study, valid, failed, tables)
            journal.write_set(staging)
        journal.remove()
    return StudyResult(study.name, shots, failed, tables, study, valid)


def _find(study: ScenarioSource, plugins: PluginPaths) -> Study:
    if isinstance(study, Mapping):
        return sweep_study(study, plugins)
    name = str(study).lower().replace("_", "-")
    is_shipped = name in shipped.names() and not os.path.isfile(study)
    if is_shipped or name.endswith(".py"):
        if plugins:
            message = (
                f"{study}: a study in Python takes no plug-in. Give a scenario with a [sweep]."
            )
            raise TwinlineError("usage", message)
        return shipped.load(name) if is_shipped else own_study(Path(study))
    if os.path.exists(file_or_example(study)) or Path(study).suffix:
        return sweep_study(Path(study), plugins)
    raise TwinlineError(
        "unknown_study",
        f"{study}: is neither a scenario file nor a shipped study. "
        f"{suggest(name, shipped.names())}",
    )
