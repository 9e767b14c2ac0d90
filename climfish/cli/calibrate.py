"""`climfish calibrate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from climfish.cli._terminal import RecipeArgument, print_notes, print_table, say
from climfish.cli.run import LAKES_FAILED

if TYPE_CHECKING:
    from climfish.thermal.calibration.scores import Calibration

_QUANTITIES = {"temperature": "water, °C", "ice_on": "ice-on, days", "ice_off": "ice-off, days"}


def command(
    recipe: RecipeArgument,
    output: Annotated[
        str | None,
        typer.Option(
            "--output", "-o", help="For scores and figures. Default: results/NAME-calibration."
        ),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Lakes fitted at once. Default: one for each core.")
    ] = None,
) -> None:
    """Fit the lake model to observed temperatures or ice dates."""
    from climfish.pipeline.calibration import calibrate_recipe

    folder = Path(output or Path("results", f"{Path(recipe).stem}-calibration"))
    found, path = calibrate_recipe(recipe, folder, workers)
    _print_scores(found)
    values = found.parameters.to_dataframe()
    rows = [(lake, *(f"{value:.2f}" for value in row)) for lake, *row in values.itertuples()]
    headers = [name.replace("_", "\n") for name in values]
    print_table("Parameters, fitted to all the years:", ["lake", *headers], rows)
    print_notes(found.cautions)
    for lake, reason in found.failed.items():
        say(f"Not calibrated: {lake}: {reason}")
    say(f"Values for the next run: {path}")
    say(f"Scores and figures: {folder}")
    if found.failed:
        raise typer.Exit(LAKES_FAILED)


def _print_scores(found: "Calibration") -> None:
    title = "RMSE on the later years, held out, after a fit to the earlier ones:"
    headers = ["lake", "of", "held out from", "readings", "uncalibrated", "calibrated", "bias"]
    rows = [
        (
            *(row.lake, _QUANTITIES[row.quantity], f"{row.held_out_from:%Y-%m-%d}"),
            f"{row.held_out_count:,} of {row.readings:,}",
            *(f"{row.held_out_uncalibrated:.2f}", f"{row.held_out:.2f}"),
            f"{row.held_out_bias:+.2f}",
        )
        for row in found.scores.reset_index().query("held_out_count > 0").itertuples()
    ]
    print_table(title, headers, rows)
