"""The columns of weather tables (CMIP, ISIMIP, GLM, LakeEnsemblR, MyLake and stations): their
headers, their units, and the unit of a column whose header states none."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from climfish.core.errors import InputError
from climfish.io.tables import Column, Table
from climfish.io.tables.headers import header_key

_TEMPERATURE = ("degC", "K", "degF")
_WATER = (
    *("mm", "cm", "m", "inch", "kg/m^2"),
    *("mm/d", "cm/d", "m/d", "inch/d", "kg/m^2/d", "mm/h", "m/h", "mm/s", "m/s", "kg/m^2/s"),
)
_RADIATION = (
    *("W/m^2", "kW/m^2", "J/m^2", "kJ/m^2", "MJ/m^2", "J/cm^2", "Wh/m^2", "kWh/m^2"),
    *("J/m^2/d", "kJ/m^2/d", "MJ/m^2/d", "J/cm^2/d", "Wh/m^2/d", "kWh/m^2/d", "MJ/m^2/h"),
)
_SHARE = ("%", "1", "fraction", "decimal fraction", "0-1")
_SPEED = ("m/s", "km/h", "kph", "mph", "knot", "knots", "kt", "kn")
_PRESSURE = ("Pa", "hPa", "kPa", "mbar", "mb", "mmHg", "inHg")


def _column(name: str, units: Sequence[str], synonyms: str) -> Column:
    """Values keep their unit, and are converted later, as those of gridded files are."""
    return Column(name, synonyms=synonyms.split(", "), units=dict.fromkeys(units, 1.0))


COLUMNS = (
    _column(
        "tas",
        _TEMPERATURE,
        "air temperature, air temp, mean air temperature, mean temperature, mean temp, tair, t2m, "
        "tmean, tavg, temp mean, temperature mean, temperature 2m mean, temperature 2m, ta, tg, "
        "air temp 2m, air temp 3m, air temp 5m, air temp 1m, lufttemperatur, middeltemperatur, "
        "temperature air, temp air, average temperature, tmk, ilman lämpötila, keskilämpötila, "
        "température moyenne, temperatura media, temperature, temperatur, temperatura, temp",
    ),
    _column(
        "tasmin",
        _TEMPERATURE,
        "tmin, tn, min temp, temp min, min temperature, minimum temperature, temperature min, "
        "min air temperature, air temp min, t2m min, temperature 2m min, minimumstemperatur",
    ),
    _column(
        "tasmax",
        _TEMPERATURE,
        "tmax, tx, max temp, temp max, max temperature, maximum temperature, temperature max, "
        "max air temperature, air temp max, t2m max, temperature 2m max, maksimumstemperatur",
    ),
    _column(
        "tdps",
        _TEMPERATURE,
        "dew point, dew point temperature, dew point temp, dew point 2m, d2m, tdew, t2mdew, "
        "duggpunkt",
    ),
    _column(
        "pr",
        _WATER,
        "precipitation, precip, total precipitation, total precip, precipitation sum, prcp, prec, "
        "prectotcorr, tp, rr, nedbør, nederbörd, niederschlag, precipitation amount, rsk, "
        "nederbördsmängd, sademäärä, précipitations, precipitación",
    ),
    _column("prra", _WATER, "rainfall, rain, total rain, rain sum, regn"),
    _column("prsn", _WATER, "snowfall, snow"),
    _column(
        "rsds",
        _RADIATION,
        "shortwave, shortwave radiation, shortwave radiation downwelling, shortwave radiation sum, "
        "global radiation, global rad, solar radiation, solar, ssrd, swdown, sw in, sw, srad, "
        "allsky sfc sw dwn, globalstråling, globalstrålning, globalstrahlung, radiation",
    ),
    _column(
        "rlds",
        _RADIATION,
        "longwave, longwave radiation, longwave radiation downwelling, strd, lwdown, lw in, lw, "
        "allsky sfc lw dwn",
    ),
    _column(
        "clt",
        (*_SHARE, "okta", "oktas", "tenths"),
        "cloud cover, cloud cov, cloud, clouds, cloudiness, cloud fraction, total cloud cover, "
        "cloud cover mean, tcc, skydekke",
    ),
    _column(
        "hurs",
        _SHARE,
        "relative humidity, rel hum, relat hum, rel humidity, rh, rh2m, relative humidity 2m, "
        "relative humidity 2m mean, relativ luftfuktighet, luftfuktighet, upm, luftfeuchte, "
        "relative luftfeuchte, humidité, humidité relative, humedad relativa, humidity",
    ),
    _column("huss", ("kg/kg", "g/kg", "1"), "specific humidity, qair"),
    _column(
        "ps",
        _PRESSURE,
        "surface pressure, surface level barometric pressure, air pressure, air press, "
        "station pressure, barometric pressure, sp, lufttrykk, lufttryck, pressure",
    ),
    _column("psl", _PRESSURE, "sea level pressure, sea level barometric pressure, msl, mslp, slp"),
    _column(
        "sfcWind",
        _SPEED,
        "wind speed, ten meter elevation wind speed, wind speed 10m, wind speed 10m mean, "
        "mean wind speed, wind spd, ws10m, wspd, ws, awnd, wnd, vindhastighet, middelvind, "
        "middel av middelvind fra hovedobs, average wind speed, windgeschwindigkeit, vent, viento, "
        "wind",
    ),
    _column("uas", _SPEED, "u10, ten meter uwind vector, u wind, wind u, eastward wind"),
    _column("vas", _SPEED, "v10, ten meter vwind vector, v wind, wind v, northward wind"),
)
# Left to themselves, 'Temperature (water)' and 'Wind (gust)' would pass as weather with a remark.
NOT_WEATHER = Column(
    "not weather",
    "text",
    [
        *(f"{label} {of}" for label in ("temperature", "temp") for of in ("water", "soil", "lake")),
        *(
            f"{label} {of}"
            for label in ("wind", "wind speed")
            for of in ("max", "gust", "direction")
        ),
        "snow depth",
    ],
)


# A record of this length has a summer and some wet days, so that its largest values tell.
TELLING_DAYS = 300
HOTTEST_CELSIUS = 50
DESERT_MM = 100  # a year


def unstated_unit(name: str, table: Table) -> str:
    """One of the units of the column `name`. Where two are likely, the table is refused."""
    values = table.values[name].dropna()
    usual, high = values.median(), values.quantile(0.999)
    if name in ("tas", "tasmin", "tasmax", "tdps"):
        if usual <= 150 and values.quantile(0.98) > HOTTEST_CELSIUS:
            raise _doubt(name, table, "degF", "degC")
        return "K" if usual > 150 else "degC"
    if name in ("ps", "psl"):
        return "Pa" if usual > 20_000 else "hPa" if usual > 200 else "kPa"
    if name in ("pr", "prra", "prsn"):
        return _water_unit(name, table)
    if name in ("rsds", "rlds"):
        return _radiation_unit(name, table, high)
    if name == "clt" and 1.5 < high <= 10:
        raise _doubt(name, table, "oktas", "tenths")
    if name in ("hurs", "clt"):
        return "%" if high > 1.5 else "1"
    if name == "huss":
        return "g/kg" if high > 0.1 else "kg/kg"
    return "m/s"


def _water_unit(name: str, table: Table) -> str:
    """Snow alone may be next to nothing, so it is judged with the rest that is in the same unit."""
    unstated = [
        n for n in ("pr", "prra", "prsn") if n in table.values and n not in table.stated_units
    ]
    header, wettest = header_key(table.headers[name]), table.values[unstated].max(axis=None)
    if _has(table, "airtemp", "relhum") and header in ("rain", "snow") and wettest < 3:
        return "m/d"  # GLM's
    if header == "tp" and wettest < 0.5:
        return "m"  # ERA5's
    if header == name and wettest < 0.02:
        return "kg/m^2/s"
    if name != "prsn" and 0 < wettest < 0.5 and _is_telling(table.values["time"]):
        raise _doubt(name, table, "m/d", "kg/m^2/s")
    if name != "prsn" and 0 < wettest < 15 and _is_desert(name, table):
        raise _doubt(name, table, "inch", "mm")
    return "mm"


def _is_desert(name: str, table: Table) -> bool:
    """Whether a year's total, taken as millimetres, is too small to believe."""
    times = table.values["time"]
    if not _is_telling(times):
        return False
    steps_a_year = times.nunique() * (np.timedelta64(365, "D") / (times.max() - times.min()))
    return table.values[name].mean() * steps_a_year < DESERT_MM


def _radiation_unit(name: str, table: Table, high: float) -> str:
    if high > 50_000:
        return "J/m^2"  # ERA5's
    is_mylake = header_key(table.headers[name]).startswith("globalrad") and "clt" in table.values
    if is_mylake and high < 50:
        return "MJ/m^2/d"
    if high < 50 and _is_telling(table.values["time"]):
        raise _doubt(name, table, "MJ/m^2/d", "kWh/m^2/d")
    return "W/m^2"


def _has(table: Table, *keys: str) -> bool:
    return set(keys) <= {header_key(header) for header in table.headers.values()}


def _is_telling(times: pd.Series) -> bool:
    return times.max() - times.min() >= np.timedelta64(TELLING_DAYS, "D")


def _doubt(name: str, table: Table, *units: str) -> InputError:
    header = table.headers[name]
    return InputError(
        f"{table.origin}, column '{header}': no unit is stated, and values of up to "
        f"{table.values[name].max():g} may be in {' or '.join(units)}. State the unit in the "
        f"header, as '{header} ({units[0]})', or set units: {{{name}: {units[0]}}}."
    )
