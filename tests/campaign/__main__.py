from pathlib import Path
from typing import Annotated

import typer

from tests.campaign.hunt import hunt
from twinline.runtime.pool import job_count


def main(
    shots: int = 100_000,
    first: Annotated[int, typer.Option(help="The first seed.")] = 0,
    jobs: Annotated[int | None, typer.Option(help="One for each core, unless given.")] = None,
    shrink: Annotated[int, typer.Option(help="How many shots of each cause to shrink.")] = 3,
    out: Path = Path("out/campaign"),
):
    """Hunt for false trips and missed faults. Exits 1 if it finds any."""
    raise typer.Exit(0 if hunt(range(first, first + shots), out, job_count(jobs), shrink) else 1)


typer.run(main)
