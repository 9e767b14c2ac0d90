"""The settings of nets that a field table records."""

import pandas as pd

from climfish.survey.field.draft import SurveyDraft

_SETTING = ["lake", "year", "date", "month", "week", "day", "net", "habitat", "net_area", "nights"]
_DAY = ["date", "month", "week", "day"]


def list_nets(draft: SurveyDraft) -> pd.DataFrame:
    """A row for each setting, whose number replaces the table's own `net` label in the rows."""
    if not any(draft.has(name) for name in ("net", "net_area", "nights")):
        return pd.DataFrame()
    keys = [name for name in _SETTING if draft.has(name)]
    if _nights_are_yearly_totals(draft):
        keys = [key for key in keys if key not in _DAY]
        draft.notes.append("The net nights repeat over a year's dates, and are read as its total.")
    numbers = draft.rows.groupby(keys, dropna=False, sort=False).ngroup() + 1
    nets = draft.rows[keys].rename(columns={"net": "label"}).assign(net=numbers)
    draft.rows["net"] = numbers
    return nets.drop_duplicates("net").reset_index(drop=True)


def _nights_are_yearly_totals(draft: SurveyDraft) -> bool:
    """Whether the nights change from year to year, but repeat over the dates of each."""
    if draft.has("net") or not all(draft.has(name) for name in ("nights", "year", "date")):
        return False
    keys = [key for key in ("lake", "year", "habitat", "nights") if draft.has(key)]
    dates = draft.rows.groupby(keys)["date"].nunique()
    nights = dates.index.get_level_values("nights")
    return bool(nights.nunique() > 1 and dates.median() > 2 and (nights >= dates).all())
