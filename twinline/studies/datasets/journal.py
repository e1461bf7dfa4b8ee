"""A data set on disk, while it is made and when it is whole."""

import os
import shutil
import zlib
from pathlib import Path

import h5py
import numpy as np

import twinline
from twinline.errors import TwinlineError
from twinline.files.output.atomic import write_whole, writing
from twinline.studies.datasets import layout as names
from twinline.studies.datasets.card import card_text, scenario_text
from twinline.studies.datasets.labels import write_labels
from twinline.studies.datasets.layout import DatasetLayout
from twinline.studies.journal import Journal, Rows
from twinline.studies.model import SAMPLES, Row, Study

_NAN = np.array(np.nan, names.SAMPLE_TYPE).tobytes()


class DatasetJournal(Journal):
    """A journal that also keeps each shot's waveforms in an HDF5 file.

    A crash can ruin an HDF5 file that is open for writing. So h5py only creates the file, with one
    contiguous array, and each shot's bytes are then written straight to their offset. The order in
    which the shots finish does not affect the file.
    """

    def __init__(self, folder: Path, study: Study, layout: DatasetLayout) -> None:
        self._study, self._layout = study, layout
        super().__init__(folder, study)

    def add(self, number: int, row: Row) -> None:
        unwritten = row.pop(SAMPLES, None) or _NAN * (self._layout.shot_bytes // len(_NAN))
        with writing(self._waveforms):
            while unwritten:
                at = self._offset(number + 1) - len(unwritten)
                unwritten = unwritten[os.pwrite(self._file, unwritten, at) :]
        super().add(number, row)

    def write_set(self, staging: Path) -> None:
        """Write the waveforms, the labels and the card into `staging`."""
        with writing(staging / names.WAVEFORMS_FILE):
            os.fsync(self._file)
            try:  # it keeps its old name too, until the whole set has its place
                os.link(self._waveforms, staging / names.WAVEFORMS_FILE)
            except OSError:  # a file system without links
                shutil.copyfile(self._waveforms, staging / names.WAVEFORMS_FILE)
        write_labels(staging / names.LABELS_FILE, Rows(self, self.finished))
        card = card_text(self._study, self._layout, Rows(self, self.valid))
        write_whole(staging / names.CARD_FILE, card)

    def remove(self) -> None:
        self._waveforms.unlink(missing_ok=True)
        super().remove()

    def _resume(self, path: Path) -> None:
        self._waveforms = path.with_suffix(".h5")
        try:
            self._start = _start_of_samples(self._waveforms)
        except (OSError, KeyError):  # there is none yet, or a crash cut it short
            self._check_space(path.parent)
            with writing(self._waveforms):
                _lay_out(self._waveforms, len(self._study.cases), self._layout)
            self._start = _start_of_samples(self._waveforms)
        with writing(self._waveforms):
            stream = self._waveforms.open("r+b", buffering=0)
        self._file = self._files.enter_context(stream).fileno()
        super()._resume(path)

    def _is_whole(self, number: int, row: Row) -> bool:
        """Check the samples too: after a power cut, only the row may be on disk."""
        content = os.pread(self._file, self._layout.shot_bytes, self._offset(number))
        return super()._is_whole(number, row) and row["crc32"] == zlib.crc32(content)

    def _offset(self, number: int) -> int:
        return self._start + number * self._layout.shot_bytes

    def _check_space(self, folder: Path) -> None:
        needed = len(self._study.cases) * self._layout.shot_bytes
        if needed > (free := shutil.disk_usage(folder).free):
            self.remove()
            raise TwinlineError(
                "no_space",
                f"{folder}: has {free / 1e9:,.1f} GB free, and the waveforms need "
                f"{needed / 1e9:,.1f} GB. Write elsewhere, or keep fewer shots, cycles or bays.",
            )


def _lay_out(path: Path, shots: int, layout: DatasetLayout) -> None:
    properties = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    properties.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
    with h5py.File(path, "w", locking=False) as file:
        file.attrs.update(
            schema=names.SCHEMA,
            twinline=twinline.__version__,
            rate_hz=layout.rate_hz,
            frequency_hz=layout.frequency_hz,
            bays=layout.bays,
            channels=names.CHANNELS,
            units=names.UNITS,
            scenario=scenario_text(layout.scenario),
        )
        shape = (shots, *layout.shape)
        array = file.create_dataset(
            "waveforms", shape, names.SAMPLE_TYPE, dcpl=properties, fill_time="never"
        )
        for axis, label in zip(array.dims, ("shot", "bay", "channel", "sample"), strict=True):
            axis.label = label


def _start_of_samples(path: Path) -> int:
    with h5py.File(path, "r", locking=False) as file:  # the journal's lock serves for both
        return int(file["waveforms"].id.get_offset())
