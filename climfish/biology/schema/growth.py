"""The models of growth."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from climfish.biology.parameter import Parameter, Share, Temperature, about, measured, positive
from climfish.io.documents import Settings

Millimetres = Annotated[Parameter, measured("mm")]


class ThermalGrowth(Settings):
    """Growth that follows the daily water temperature."""

    min_temperature: Temperature = about("Tmin: no growth below it.")
    optimum_temperature: Temperature = about("Topt: where growth is fastest.")
    max_temperature: Temperature = about("Tmax: no growth above it.")

    @model_validator(mode="after")
    def _temperatures_in_order(self) -> Self:
        optimum = self.optimum_temperature.value
        if np.any(
            (optimum <= self.min_temperature.value) | (optimum >= self.max_temperature.value)
        ):
            raise ValueError("optimum_temperature must lie between the minimum and the maximum.")
        return self


class BioenergeticGrowth(ThermalGrowth):
    """Biphasic growth from daily intake and upkeep, with a ration that falls with density."""

    model: Literal["bioenergetic"]
    allometry: Annotated[Parameter, positive("1", 1)] = about("β: energy gain goes as W^β.")
    reproductive_investment: Annotated[Parameter, measured("1", 0)] = about(
        "r: gonad weight over somatic weight in mature fish."
    )
    intake_slope: Annotated[Parameter, positive("1/degC")] = about("d: rise of intake with warmth.")
    intake_decline: Annotated[Parameter, positive("1/degC")] = about(
        "g: how sharply intake falls toward the maximum temperature."
    )
    upkeep: Annotated[Parameter, measured("1", 0)] = about("m0: scale of the daily upkeep.")
    egestion: Share = about("E: share of intake that is not absorbed.")
    excretion: Share = about("U: share of absorbed energy that is excreted.")
    digestion_cost: Share = about("SDA: share of absorbed energy spent on digestion.")
    density_scale: Annotated[Parameter, positive("1")] = about("dc: scale of crowding.")
    density_exponent: Annotated[Parameter, measured("1", 0, 4)] = about(
        "γ: a fish counts as (L / 10 cm)^γ toward crowding."
    )


class VonBertalanffyGrowth(ThermalGrowth):
    """Growth toward an asymptotic length, at a rate set by temperature and not by density."""

    model: Literal["von_bertalanffy"]
    asymptotic_length: Annotated[Parameter, positive("cm")] = about("L∞.")
    max_rate: Annotated[Parameter, measured("1/year", 0, 20)] = about("Kmax: K at the optimum.")


class RegressionGrowth(Settings):
    """Length in mm from summer air temperature T, winter NAO N, age a and CPUE."""

    model: Literal["climate_regression"]
    first_intercept: Millimetres = about("Length at age 1, L1: constant.")
    first_nao: Millimetres = about("L1: term in N.")
    first_air: Millimetres = about("L1: term in T.")
    first_nao_air: Millimetres = about("L1: term in N·T.")
    intercept: Millimetres = about("Length of older fish: constant.")
    first_length: Annotated[Parameter, measured("1")] = about("Term in the cohort's own L1.")
    cpue: Millimetres = about("Term in CPUE.")
    nao: Millimetres = about("Term in N.")
    air: Millimetres = about("Term in T.")
    age: Millimetres = about("Term in a.")
    nao_air: Millimetres = about("Term in N·T.")
    age_nao: Millimetres = about("Term in a·N.")
    age_air: Millimetres = about("Term in a·T.")
    reference_cpue: Annotated[Parameter, measured("1", 0)] = about("CPUE at the reference stock.")
    reference_abundance: Annotated[Parameter, positive("1")] = about("Fish in that stock.")
    lowest_air: Temperature = about("The lowest T that the regression was fitted on.")
    highest_air: Temperature = about("The highest.")
    lowest_nao: Annotated[Parameter, measured("1")] = about("The lowest N that it was fitted on.")
    highest_nao: Annotated[Parameter, measured("1")] = about("The highest.")


Growth = BioenergeticGrowth | VonBertalanffyGrowth | RegressionGrowth
