import calendar

import pytest
import xarray as xr

from climfish.core.errors import InputError
from climfish.forcing.nao.tables import read_nao

# The index is the month's number over ten, and one more each year.
MONTHS = [
    (year, month, month / 10 + year - 2000) for year in (2000, 2001, 2002) for month in range(1, 13)
]
WINTERS = {2001: (1.2 + 1.1 + 1.2 + 1.3) / 4, 2002: (2.2 + 2.1 + 2.2 + 2.3) / 4}
NAMES = " ".join(calendar.month_abbr[1:])


def monthly(line):
    return "".join(line.format(*month) + "\n" for month in MONTHS)


def by_year(end=""):
    rows = (MONTHS[start : start + 12] for start in (0, 12, 24))
    return "".join(f"{row[0][0]} {' '.join(f'{m[2]:.2f}' for m in row)}{end}\n" for row in rows)


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "nao.txt").write_text(text, encoding="utf-8")
        return read_nao(tmp_path / "nao.txt").to_series().to_dict()

    return read


LAYOUTS = {
    "winters": "Station-based DJFM index\n2001  1.2\n2002  2.2\n2003 -999.\n",
    "winters with commas": "2001 1,2\n2002 2,2\n",
    "named winters": "winter;NAO\n2000/01;1,2\n2001/02;2,2\n",
    "seasons": "year,DJF,JFM,DJFM\n2001,0,0,1.2\n2002,0,0,2.2\n",
    "months": monthly(" {} {:4} {:.5E}"),
    "months in another order": "value,month,year\n" + monthly("{2},{1},{0}"),
    "dates": "Date, NAO from CPC\n" + monthly("{}-{:02}-01, {}"),
    "yyyymm": monthly("{}{:02},{}"),
    "year-month": monthly("{}-{:02}\t{}"),
    "days": "".join(f"{y} {m} {day} {x}\n" for y, m, x in MONTHS for day in range(1, 29)),
    "twelve months": f"     {NAMES}\n{by_year()}2003 0.5 0.5\n",
    "with a header and a mean": f"year {NAMES} annual\n{by_year(' 9.00')}",
    "NOAA PSL": f" 2000 2003\n{by_year()}2003 0.50{'-99.99' * 11}\n -99.99\n NAO\n CRU, 1997\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(read, layout):
    assert read(LAYOUTS[layout]) == pytest.approx(WINTERS)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("no numbers", "no rows of a year"),
        ("2001 1.2\n2001 1.3", "row 2: an earlier row gives another index"),
        ("2001 1.2\nabout 2002 1\n2003 1", "row 2: 'about 2002 1' is not like the other rows"),
        ("2001 1013.2", "far too large"),
        ("2001 13 1.2", "'13' is not a month"),
        ("2001 6 1.2", "no winter has all"),
        ("2001 1 2 3 4 5", "the rows have 6 numbers"),
        (f"DJF JFM FMA MAM\n{by_year()}", "three-month means"),
    ],
)
def test_doubtful_files_are_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_the_published_indices_agree(shared):
    station = read_nao(shared / "data/climate/nao/nao_station_djfm_0.txt")
    noaa = read_nao(shared / "data/climate/nao/norm.nao.monthly.b5001.current.ascii")
    assert station["year"].values[[0, -1]].tolist() == [1864, 2022]
    assert noaa["year"].values[[0, -1]].tolist() == [1951, 2019]
    assert xr.corr(station, noaa) > 0.85
