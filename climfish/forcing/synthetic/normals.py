"""Monthly normals and warming of the Nordic region, for the synthetic climate."""

# ruff: noqa: E501

from typing import NamedTuple

import numpy as np

from climfish.forcing.files.grids import arc_km, on_sphere

NORMAL_YEAR = 1976  # the middle of 1961-1990
BRANCH_YEAR = 2006  # The scenarios share their history until this year starts.

# Calibrated, so that the lake model gives Takvatn's and Skrukkebukta's published temperatures.
CLOUDINESS = 1.25  # cloud share over the square root of a day's wetness rank
WIND_SPEED = 3.1  # m/s, the median
HUMIDITY = 78  # %


class Station(NamedTuple):
    latitude: float
    longitude: float
    monthly: tuple[float, ...]


_ABISKO = (-11.9, -10.9, -7.9, -2.8, 3.1, 8.4, 11.0, 9.7, 5.2, 0.2, -5.0, -9.1)
_SVANVIK_1991_2020 = (-12.4, -11.4, -6.6, -0.8, 4.6, 9.7, 13.5, 11.7, 7.3, 1.0, -5.0, -9.2)

# °C in 1961-1990, from the NORDKLIM station series, with two assumed sites. Takvatn has no station
# and takes Abisko's normals, whose annual mean fits the air temperature that the studies modelled
# there. Svanvik's published normals are for 1991-2020, and are lowered by 30 years of warming.
TEMPERATURE = {
    "Abisko": Station(68.35, 18.82, _ABISKO),
    "Takvatn": Station(69.12, 19.08, _ABISKO),
    "Svanvik": Station(69.45, 30.04, tuple(month - 1.38 for month in _SVANVIK_1991_2020)),
    "Tromsø": Station(69.65, 18.93, (-4.4, -4.2, -2.7, 0.3, 4.8, 9.1, 11.8, 10.8, 6.7, 2.7, -1.1, -3.3)),
    "Karasjok": Station(69.47, 25.52, (-17.1, -15.4, -10.3, -3.1, 3.8, 10.1, 13.1, 10.7, 5.3, -1.3, -9.4, -15.3)),
    "Vardø": Station(70.37, 31.08, (-5.1, -5.4, -3.6, -1.1, 2.5, 6.2, 9.2, 9.1, 6.6, 2.4, -1.3, -3.7)),
    "Karesuando": Station(68.43, 22.52, (-15.6, -14.4, -10.0, -3.7, 3.4, 10.3, 12.8, 10.4, 5.0, -1.5, -9.1, -13.9)),
    "Sodankylä": Station(67.37, 26.65, (-15.1, -13.6, -8.6, -2.1, 5.0, 11.5, 14.1, 11.2, 5.8, -0.3, -7.4, -13.1)),
    "Kjøremsgrende": Station(62.1, 9.05, (-8.8, -7.6, -3.9, 0.3, 6.5, 10.7, 12.0, 11.1, 6.6, 2.4, -4.0, -7.3)),
    "Nesbyen": Station(60.57, 9.12, (-10.5, -8.6, -2.3, 3.0, 9.1, 14.1, 15.2, 13.5, 8.6, 3.6, -4.0, -8.8)),
    "Oslo": Station(59.95, 10.72, (-4.3, -4.0, -0.2, 4.5, 10.8, 15.2, 16.4, 15.2, 10.8, 6.3, 0.7, -3.1)),
}  # fmt: skip

# mm a month in 1961-1990, from NORDKLIM, rounded.
PRECIPITATION = {
    "Abisko": Station(68.35, 18.82, (25, 19, 15, 12, 13, 22, 54, 45, 23, 28, 22, 26)),
    "Tromsø": Station(69.65, 18.93, (95, 87, 62, 55, 42, 50, 65, 70, 102, 131, 108, 106)),
    "Karasjok": Station(69.47, 25.52, (18, 12, 14, 15, 23, 42, 71, 58, 40, 33, 22, 17)),
    "Karesuando": Station(68.43, 22.52, (23, 19, 23, 23, 28, 42, 75, 64, 45, 44, 34, 23)),
    "Sodankylä": Station(67.37, 26.65, (35, 29, 28, 26, 36, 56, 65, 63, 57, 54, 43, 34)),
    "Oslo": Station(59.95, 10.72, (49, 36, 47, 41, 53, 65, 81, 89, 90, 84, 73, 55)),
}


def interpolated(sites: dict[str, Station], latitude: float, longitude: float) -> np.ndarray:
    """The twelve normals at a place, by inverse-distance weights."""
    north, east, monthly = map(np.array, zip(*sites.values(), strict=True))
    offset = on_sphere(north, east) - on_sphere(np.array(latitude), np.array(longitude))
    weights = (arc_km(np.linalg.norm(offset, axis=-1)) + 1) ** -3.0
    return np.average(monthly, axis=0, weights=weights)


def trend(longitude: float) -> float:
    """°C a year under RCP8.5: the published trends of Takvatn and Skrukkebukta, and between."""
    return float(np.interp(longitude, (19.08, 30.12), (0.040, 0.046)))


def warming_years(year: np.ndarray, scenario: str) -> np.ndarray:
    """The warming above the normals, in years of that trend.

    RCP4.5 is assumed: it levels off in 2100, at 60 % of RCP8.5's warming since 2005.
    """
    if scenario == "rcp85":
        return year - NORMAL_YEAR
    span = 2101 - BRANCH_YEAR
    progress = np.maximum(year - BRANCH_YEAR, 0) / span
    slowed = 0.6 * span * (1 - (1 - progress) ** (1 / 0.6))
    return np.minimum(year, BRANCH_YEAR) + slowed - NORMAL_YEAR
