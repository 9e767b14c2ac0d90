"""Dates and times of day, in the usual spellings."""

import datetime
import re
from contextlib import suppress

import numpy as np
import pandas as pd

from climfish.core.constants import DAY
from climfish.io.tables.cells import CellError, each, plain

STAMP = "datetime64[us]"
SPREADSHEET_EPOCH = np.datetime64("1899-12-30", "s")
NO_DATE = np.datetime64("NaT", "s")

# How the months start in English, the Scandinavian languages and German.
_MONTH_NAMES = "jan feb mar|mär apr may|mai|maj jun jul aug sep oct|okt nov dec|des|dez"
MONTHS = {
    name: month for month, names in enumerate(_MONTH_NAMES.split(), 1) for name in names.split("|")
}

_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d(\.\d+)?)?)?")
_CLOCK = re.compile(
    r"(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([AP]M)?"
    r" ?(?:Z|UTC|GMT|CES?T)?(?:[+-]\d\d:?(?:\d\d)?)?",
    re.IGNORECASE,
)
_CLOCK_START = re.compile(r",?[ T]+(?=\d\d?:\d\d)")
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ](\d\d?)(?:[-/. ](\d\d?))?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)T?(\d\d)?(\d\d)?(\d\d)?Z?")


def read_dates(cells: np.ndarray, header: str) -> np.ndarray:
    """Time stamps as the clock showed them, whatever its zone; NaT where a cell has none."""
    codes, distinct = pd.factorize(cells)
    if all(map(_ISO.fullmatch, distinct)):
        with suppress(ValueError):
            return distinct.astype(STAMP)[codes]
    days, clocks = _days_and_clocks(distinct)
    day_first = _is_day_first(dict(zip(days, distinct, strict=True)), header)
    stamps = each(days, lambda day: _day(day, day_first), "datetime64[s]")
    return (stamps + read_clocks(clocks)).astype(STAMP)[codes]


def read_clocks(cells: np.ndarray) -> np.ndarray:
    """Times since midnight; NaT where a cell is not a time of day."""
    return each(cells, _clock, "timedelta64[s]")


def read_years(cells: np.ndarray) -> np.ndarray:
    """The years of cells that are years or dates, for which the order of day and month is moot."""
    return each(cells, _year, float)


def month_number(cell: str) -> str:
    """A month's name as its number, and any other cell as it is."""
    return str(MONTHS.get(cell[:3].casefold(), cell))


def _days_and_clocks(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    parts = [[*_CLOCK_START.split(plain(cell), 1), "0:00"][:2] for cell in cells]
    days, clocks = np.array(parts, object).reshape(-1, 2).T
    return days, clocks


def _is_day_first(cells: dict[str, str], header: str) -> bool:
    """The order of day and month, from the header or else from the numbers above 12."""
    if stated := re.search(r"\b(d{1,2}\W?m{1,2}|m{1,2}\W?d{1,2})\W?[yå]{2,4}\b", header.lower()):
        return stated[1].startswith("d")
    dates = {cell: date for day, cell in cells.items() if (date := _YEAR_LAST.fullmatch(day))}
    day_first = next((cell for cell, date in dates.items() if int(date[1]) > 12), None)
    month_first = next((cell for cell, date in dates.items() if int(date[3]) > 12), None)
    if day_first and month_first:
        raise CellError(
            month_first,
            f"has the month first, but '{day_first}' has the day first. Write all dates as "
            "year-month-day.",
        )
    if day_first or month_first:
        return bool(day_first)
    for cell, date in dates.items():
        # Those who write dates with points put the day first.
        if date[2] != "." and int(date[1]) != int(date[3]):
            raise CellError(
                cell,
                "may have the day or the month first. Write the dates as year-month-day, or end "
                "the header with (dd/mm/yyyy) or (mm/dd/yyyy).",
            )
    return True


def _day(text: str, day_first: bool) -> np.datetime64:
    if date := _YEAR_FIRST.fullmatch(text):
        return _stamp(int(date[1]), int(date[2]), int(date[3] or 1))
    if date := _YEAR_LAST.fullmatch(text):
        day, month = (date[1], date[3]) if day_first else (date[3], date[1])
        return _stamp(_full_year(date[4]), int(month), int(day))
    if date := _COMPACT.fullmatch(text):
        return _stamp(*(int(part) for part in date.groups() if part))
    try:
        return _numbered_day(float(text.replace(",", ".")))
    except ValueError:
        return _named_day(text)


def _numbered_day(number: float) -> np.datetime64:
    """A spreadsheet's serial number, or yyyymmdd that was saved as a float."""
    if 10_000 <= number < 100_000:
        return SPREADSHEET_EPOCH + np.timedelta64(round(number * DAY), "s")
    return _day(f"{number:.0f}", True) if 1e7 <= number < 1e8 and number % 1 == 0 else NO_DATE


def _named_day(text: str) -> np.datetime64:
    words = re.findall(r"[^\W\d_]{3,}", text.casefold())
    months = [MONTHS[word[:3]] for word in words if word[:3] in MONTHS]
    numbers = re.findall(r"\d+", text)
    if len(numbers) == 1 and len(numbers[0]) == 4:
        numbers.append("1")
    if len(months) != 1 or len(numbers) != 2:
        return NO_DATE
    year, day = numbers if len(numbers[0]) == 4 else numbers[::-1]
    return _stamp(_full_year(year), months[0], int(day)) if len(year) in (2, 4) else NO_DATE


def _full_year(digits: str) -> int:
    """A year of two digits is the latest that is not in the future."""
    this_year = datetime.date.today().year
    return int(digits) if len(digits) == 4 else this_year - (this_year - int(digits)) % 100


def _stamp(*parts: int) -> np.datetime64:
    try:
        return np.datetime64(datetime.datetime(*parts)).astype("datetime64[s]")  # type: ignore[arg-type]
    except (ValueError, OverflowError):
        return NO_DATE


def _clock(text: str) -> int | None:
    clock = _CLOCK.fullmatch(text.strip())
    if not clock:
        return None
    hour, minute, second = int(clock[1]), int(clock[2]), int((clock[3] or "0")[:2])
    if hour > 24 or minute > 59 or second > 60:
        return None
    if clock[4]:
        hour = hour % 12 + 12 * (clock[4].upper() == "PM")
    return 3600 * hour + 60 * minute + second


def _year(cell: str) -> float:
    text = _CLOCK_START.split(plain(cell), 1)[0]
    if re.fullmatch(r"\d{4}([.,]0+)?", text):
        return float(text[:4])
    stamps = [stamp for first in (True, False) if not np.isnat(stamp := _day(text, first))]
    return pd.Timestamp(stamps[0]).year if stamps else np.nan
