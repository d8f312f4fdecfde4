"""Show a report, and write its files."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from boxwing.cli.terminal import show, tell
from boxwing.formats.output import Writer, check_output, write_whole
from boxwing.host.mission import Mission
from boxwing.host.report import Report
from boxwing.model.errors import BoxwingError
from boxwing.studies.figures import PLOT_EXTENSIONS, assumed_note, figure_of, save_figure


@dataclass(frozen=True)
class Delivery:
    """Where a command's result goes."""

    as_json: bool
    output: Path | None = None
    plot: Path | None = None

    def check(self, extensions: Iterable[str], mission: Mission, *inputs: object) -> None:
        """Refuse bad output paths before the work starts."""
        if self.output is not None:
            check_output(self.output, extensions)
            for given in (*inputs, *dict(mission.options).values()):
                exists = isinstance(given, Path) and given.exists() and self.output.exists()
                if exists and self.output.samefile(str(given)):
                    raise BoxwingError(f"{self.output} is also an input. Choose another name.")
        if self.plot is not None:
            check_output(self.plot, PLOT_EXTENSIONS)

    def deliver(self, report: Report, more: Mapping[Path, Writer] | None = None) -> None:
        """Write the files, then print JSON, or the tables if no file holds the result."""
        writers = {**(more or {}), **({} if self.output is None else report.files(self.output))}
        if self.plot is not None:
            writers[self.plot] = partial(save_figure, figure_of(report))
        write_whole(writers)
        notes = [*report.notes, *([assumed_note(report.assumed)] if report.assumed else [])]
        if self.as_json:
            document = {**report.data, "notes": report.notes, "assumed": report.assumed}
            print(json.dumps(document, indent=2, default=_plain, allow_nan=False))
        elif self.output is None:
            show(report.listings, notes)
        else:
            for note in notes:
                tell(f"note: {note}")
        for path in writers:
            tell(f"wrote {path}")
        if report.failed:
            raise SystemExit(1)


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)
