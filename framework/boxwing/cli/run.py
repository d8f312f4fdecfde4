"""boxwing run"""

from pathlib import Path
from typing import Annotated

import typer

from boxwing.cli import flags
from boxwing.cli.delivery import Delivery
from boxwing.cli.terminal import tell
from boxwing.commands.flags import option


def run(
    study: Annotated[Path, typer.Argument(metavar="STUDY", help="The study's YAML file.")],
    output: Annotated[
        Path | None,
        option(
            "--output",
            "DIR",
            "The folder for the results. Default: the study's name followed by -results.",
            "-o",
        ),
    ] = None,
    workers: Annotated[
        int | None,
        option(
            "--workers", "N", "Run the cases in parallel, on a local Dask cluster of N processes."
        ),
    ] = None,
    scheduler: Annotated[
        str | None,
        option(
            "--scheduler",
            "ADDRESS",
            "Run the cases on the Dask cluster whose scheduler has this address.",
        ),
    ] = None,
    as_json: flags.Json = False,
) -> None:
    """Run the cases of a study, and write its report.

    Cases that are already in the output folder are reused. The exit status is 1 if a case fails.

    Example: boxwing run docs/examples/microscope-slews.yaml -o slews
    """
    from boxwing.studies.result import study_report
    from boxwing.studies.run import run_study

    result = run_study(study, output, workers=workers, scheduler=scheduler, progress=tell)
    tell(f"wrote {result.report}")
    Delivery(as_json).deliver(study_report(result))
