"""However a table is saved, the reader gives back what was written, or says why it cannot."""

import csv
import datetime
import gzip
import io
import warnings
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from climfish.core.errors import ClimfishWarning, InputError
from climfish.forcing.nao.tables import read_nao
from climfish.forcing.stations.table import read_weather_table
from climfish.io import units
from climfish.io.tables import Column, read_dated_table, read_table
from climfish.lakes.table import read_lakes

COLUMNS = [
    Column("name", "text", required=True),
    Column("max_depth_m", units=units.METRES),
    Column("day", "date"),
]
NAMES = st.from_regex(r"[A-ZÁÅØ][a-zæøá]{1,2}[a-z]([ ,;/'\"-]{1,2}[a-z0-9]{1,4})?", fullmatch=True)
DAYS = st.dates(datetime.date(1900, 1, 1), datetime.date(2200, 1, 1))
ROWS = st.lists(
    st.tuples(NAMES, st.none() | st.integers(-9000, 10**7), DAYS), min_size=1, max_size=6
)
STYLES = st.fixed_dictionaries(
    {
        "separator": st.sampled_from(",;\t|"),
        "decimal": st.sampled_from(".,"),
        "line_end": st.sampled_from(["\n", "\r\n", "\r"]),
        "encoding": st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
        "quoting": st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        "header": st.sampled_from(["max_depth_m", "Max Depth (m)", "MAXDEPTH [metres]"]),
        "dates": st.sampled_from(["%Y-%m-%d", "%d.%m.%Y", "%Y%m%d", "%d %b %Y", "%Y/%m/%d"]),
        "missing": st.sampled_from(["", "NA", "n/a", "-", "-999"]),
        "title": st.sampled_from([[], [["Lakes, 2020; a survey"], []], [["Name:", "survey"]]]),
        "order": st.permutations(range(3)),
        "compress": st.sampled_from([bytes, gzip.compress]),
    }
)
SCRAPS = st.sampled_from(
    [
        *("name", "lat", "lon", "max_depth_m", "date", "time", "year", "month", "tas", "(m)"),
        *(",", ",", ";", "\t", " ", "\n", "\n", '"', "#", "1", "2020", "1,5", "-", "1e999", "é"),
        *("2020-01-01", "12:00", "Total", "name,lat,lon,max_depth_m\n", "date,tas\n"),
    ]
)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("properties") / "table.csv"


def saved(rows, style):
    def number(hundredths):
        if hundredths is None:
            return style["missing"]
        return f"{hundredths / 100:.2f}".replace(".", style["decimal"])

    cells = [[name, number(depth), day.strftime(style["dates"])] for name, depth, day in rows]
    table = [
        [row[place] for place in style["order"]]
        for row in [["Name", style["header"], "day"], *cells]
    ]
    text = io.StringIO()
    writer = csv.writer(
        text,
        delimiter=style["separator"],
        lineterminator=style["line_end"],
        quoting=style["quoting"],
    )
    writer.writerows(style["title"] + table)
    return style["compress"](text.getvalue().encode(style["encoding"]))


@settings(max_examples=80)
@given(ROWS, STYLES)
def test_any_way_of_saving_gives_the_same_table(path, rows, style):
    path.write_bytes(saved(rows, style))
    values = read_table(path, COLUMNS).values
    names, depths, days = zip(*rows, strict=True)
    assert tuple(values["name"]) == names
    assert tuple(values["day"].dt.date) == days
    expected = [float("nan") if depth is None else depth / 100 for depth in depths]
    assert values["max_depth_m"].tolist() == pytest.approx(expected, nan_ok=True)
    assert values.index[0] == len(style["title"]) + 2


@given(st.lists(DAYS, min_size=1, max_size=4), st.sampled_from(["%d/%m/%Y", "%m/%d/%Y"]))
def test_day_and_month_are_right_or_refused(path, days, spelling):
    path.write_text("\n".join(["date", *(day.strftime(spelling) for day in days)]))
    if all(day.day <= 12 for day in days) and any(day.day != day.month for day in days):
        with pytest.raises(InputError, match="day or the month first"):
            read_dated_table(path, [])
    else:
        assert read_dated_table(path, []).values["time"].dt.date.tolist() == days


@settings(max_examples=80)
@given(st.lists(SCRAPS, max_size=25).map("".join).map(str.encode) | st.binary(max_size=40))
def test_nonsense_never_ends_in_a_traceback(path, content):
    path.write_bytes(content)
    for read in (read_lakes, read_weather_table, read_nao):
        with warnings.catch_warnings(), suppress(InputError):
            warnings.simplefilter("ignore", ClimfishWarning)
            assert all(read(path).sizes.values())
