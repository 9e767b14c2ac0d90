"""`climfish advise`."""

from itertools import islice
from typing import Annotated

import typer

from climfish.cli._terminal import RecipeArgument, results_folder, say
from climfish.cli.run import LAKES_FAILED

STOCKS_LISTED = 12


def command(
    recipe: RecipeArgument,
    output: Annotated[
        str | None,
        typer.Option(
            "--output", "-o", help="A run's folder, or a new one. Default: as for climfish run."
        ),
    ] = None,
) -> None:
    """Search for the harvest rule with the best yield that keeps the limits in every climate."""
    from climfish.core.cubes import SYNTHETIC_NOTICE, is_synthetic
    from climfish.management.verdicts import describe_limits, limits_of, stocks_of, verdict
    from climfish.pipeline.advice import advise_recipe, failures
    from climfish.population.broadcast import PATCH_NOTICE

    folder = results_folder(output, recipe)
    advice = advise_recipe(recipe, folder, progress=True)
    say(f"\n{describe_limits(limits_of(advice))}")
    stocks = stocks_of(advice)
    for lake, species, stock in islice(stocks, STOCKS_LISTED):
        say("\n  ".join([f"\n{species} in {lake}", *verdict(stock)]))
    if next(stocks, None):
        say("\n… and more stocks, which advice.csv has.")
    for lake, reason in failures(advice).items():
        say(f"\nNo advice for {lake}: {reason}")
    say(f"\n{PATCH_NOTICE}")
    if is_synthetic(advice):
        say(SYNTHETIC_NOTICE)
    say(f"Report: {folder.rstrip('/')}/advice.html, with advice.csv and advice.zarr beside it")
    if failures(advice):
        raise typer.Exit(LAKES_FAILED)
