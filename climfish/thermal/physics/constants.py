"""The constants of the lake model that physics does not fix."""

from typing import NamedTuple


class Constants(NamedTuple):
    """One set for all lakes, calibrated to observed ones by `benchmarks.lake_constants`."""

    transfer: float = 1.29e-3  # bulk coefficient of heat and vapour
    free_convection: float = 1.21e-3  # m/s for each K^(1/3) by which the surface is warmer
    gust: float = 2.46  # m/s; added in quadrature, for what a daily mean over land leaves out
    evaporation_fetch: float = 62.2  # m at which the shore halves the wind that carries heat
    mixing_fetch: float = 3240.0  # m at which it halves the wind's work on the water
    penetrating: float = 0.284  # share of sunlight that fades at the lake's own extinction
    stirring: float = 0.631  # share of the wind's work that lifts water
    tilting: float = 0.226  # Wedderburn number at which shear doubles that
    diffusion: float = 0.228  # share of the wind's work that mixes stratified water
    least_stability: float = 6.30e-6  # s-2; added to N²
    diffusion_under_ice: float = 1.51e-7  # m2/s at N = 0.01 s-1
    sediment_exchange: float = 1.92  # W m-2 K-1
    snow_conductivity: float = 0.184  # W m-1 K-1
    wet_snow_albedo: float = 0.61
    wet_ice_albedo: float = 0.286
    ice_transmission: float = 0.492  # share of absorbed sunlight that passes the surface of ice
    breaking: float = 0.00485  # m of ice that 5 m/s of unsheltered wind breaks in frost
    rotten_breaking: float = 0.167  # m more in a thaw with 200 W m-2 of sunlight
