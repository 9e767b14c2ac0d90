"""The `seasons` section of a recipe."""

from collections.abc import Sequence

import xarray as xr

from climfish.biology.species import Species
from climfish.seasons.indices import growing_season
from climfish.seasons.options import IndexOptions


class Seasons(IndexOptions):
    """Thresholds and windows of the yearly indices."""

    def indices(
        self,
        thermal: xr.Dataset,
        forcing: xr.Dataset,
        lakes: xr.Dataset,
        species: Sequence[Species],
    ) -> xr.Dataset:
        """The seasons cube; lazy if `thermal` is."""
        options = self.model_dump()
        return growing_season(thermal, forcing=forcing, lakes=lakes, species=species, **options)
