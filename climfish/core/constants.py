"""Constants of nature and of the calendar, in SI units."""

KELVIN = 273.15  # at 0 °C
GRAVITY = 9.81  # m s-2
STANDARD_GRAVITY = 9.80665  # m s-2; by which geopotential is defined
STEFAN_BOLTZMANN = 5.670374e-8  # W m-2 K-4
SOLAR_CONSTANT = 1361.0  # W m-2
WATER_DENSITY, ICE_DENSITY = 1000.0, 917.0  # kg m-3

HOUR = 3600  # s
DAY = 24 * HOUR
DAYS_A_YEAR = 365.25

# °C that a lake can be measured at, errors included.
COLDEST_WATER, WARMEST_WATER = -5, 50
