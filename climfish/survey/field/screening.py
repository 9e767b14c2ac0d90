"""Finding the values that no fish could have, and those that are merely odd."""

import numpy as np
import pandas as pd

from climfish.biology.parameter import OLDEST_AGE
from climfish.survey.field.draft import SurveyDraft

FEWEST_PEERS = 10
# How many times heavier, lighter, longer or shorter than its peers a fish must be to stand out.
ODD_WEIGHT, ODD_LENGTH = 2.0, 1.8
COARSE_WEIGHT = 5  # g: below it, the rounding of a field balance alone can double a weight
ODD_AGE = 3  # times the next oldest age
_SUMMARY = (
    r"(?i)\s*(sum|summa|total|totalt|mean|average|snitt|gjennomsnitt|middel|medel|medelvärde):?\s*"
)


def drop_summaries(draft: SurveyDraft) -> None:
    """Drop the rows of sums and means that people put under their fish."""
    labels = draft.rows.filter(["fish", "species", "lake", "date", "net"])
    for cells in [*(column for _, column in labels.items()), *draft.table.unreadable.values()]:
        found = cells.index[cells.astype(str).str.fullmatch(_SUMMARY, na=False)]
        draft.drop(draft.rows.index.isin(found), "it is a sum or a mean, not a fish")


def drop_repeats(draft: SurveyDraft) -> None:
    """Drop rows that repeat another in every cell, where a fish's label shows it is no chance."""
    if draft.has("fish"):
        cells = pd.concat([draft.rows, draft.table.others.reindex(draft.rows.index)], axis=1)
        draft.drop(cells.duplicated() & draft.rows["fish"].notna(), "it repeats an earlier row")


def ignore_impossible(draft: SurveyDraft) -> None:
    for name in ("length", "weight", "eggs", "radius"):
        if draft.has(name):
            draft.ignore(draft.rows[name] <= 0, [name], f"{name} is {{{name}:g}}")
    if draft.has("age"):
        age = draft.rows["age"]
        draft.ignore((age < 0) | (age > OLDEST_AGE), ["age"], "age is {age:g}")


def screen_ages(draft: SurveyDraft, keep_suspects: bool) -> None:
    """Set aside ages beyond a wide gap, such as 99 for a fish that could not be aged."""
    if draft.has("age"):
        ages = np.unique(draft.rows["age"].dropna())
        beyond = ages[1:][ages[1:] > ODD_AGE * ages[:-1].clip(min=10)]
        alone = draft.rows["age"] >= beyond.min(initial=np.inf)
        _set_aside(draft, alone, ["age"], "age {age:g} is far above all others", keep_suspects)


def _set_aside(
    draft: SurveyDraft, which: pd.Series, names: list[str], reason: str, keep: bool
) -> None:
    if keep:
        draft.report(which.to_numpy(), "kept", reason)
    elif which.any():
        draft.ignore(which.to_numpy(), names, reason)


def screen_sizes(draft: SurveyDraft, keep_suspects: bool) -> None:
    """Set aside sizes far from the others of their species, and flag those odd for their age."""
    if not draft.has("length"):
        return
    rows = draft.rows.reset_index(drop=True)
    species = rows["species"].fillna("") if "species" in rows else pd.Series("", rows.index)
    excess = pd.concat([_excess_weight(fish) for _, fish in rows.groupby(species)]).sort_index()
    alone = rows["length"].groupby(species).transform(_stands_alone) & ~(
        excess.abs() < np.log(ODD_WEIGHT)
    )
    misfit = (excess.abs() > np.log(ODD_WEIGHT)) & ~alone
    suspects = [
        (alone, ["length"], "length {length:g} cm is far from that of every other fish"),
        (misfit, ["length", "weight"], "weight {weight:g} g does not fit length {length:g} cm"),
    ]
    for which, names, reason in suspects:
        _set_aside(draft, which, names, reason, keep_suspects)
    if draft.has("age"):
        peers = draft.rows["length"].groupby([species.to_numpy(), draft.rows["age"].to_numpy()])
        odd = np.abs(np.log(draft.rows["length"] / peers.transform("median"))) > np.log(ODD_LENGTH)
        odd &= peers.transform("count") >= FEWEST_PEERS
        draft.report(odd, "kept", "length {length:g} cm is unusual at age {age:g}")


def _excess_weight(fish: pd.DataFrame) -> pd.Series:
    """ln of weight over that expected at the length, from a line that outliers do not move."""
    logs = np.log(fish.reindex(columns=["length", "weight"]))
    condition = logs["weight"] - 3 * logs["length"]
    if condition.count() < 3:
        return condition * np.nan
    if condition.count() < FEWEST_PEERS:  # So few fish show only a slipped digit or a wrong unit.
        excess = condition - condition.median()
        return excess.where(excess.abs() > 3 * np.log(ODD_WEIGHT))
    usual = logs[(condition - condition.median()).abs() < np.log(ODD_WEIGHT)]
    expected = 3 * logs["length"] + condition.median()
    if usual["length"].nunique() >= FEWEST_PEERS:
        expected = np.polyval(np.polyfit(usual["length"], usual["weight"], 1), logs["length"])
    return (logs["weight"] - expected).where(
        np.maximum(logs["weight"], expected) > np.log(COARSE_WEIGHT)
    )


def _stands_alone(lengths: pd.Series) -> pd.Series:
    """Which fish lie beyond a wide gap in the longest or shortest fiftieth."""
    ordered = np.sort(lengths.dropna())
    if len(ordered) < FEWEST_PEERS:
        return pd.Series(False, lengths.index)
    few, steps = 1 + len(ordered) // 50, ordered[1:] / ordered[:-1]
    too_long = ordered[-few:][steps[-few:] > ODD_LENGTH].min(initial=np.inf)
    # Fry are a real group far below the rest, so the gap must be that of a slipped digit.
    too_short = ordered[:few][steps[:few] > ODD_LENGTH**3].max(initial=0)
    return (lengths >= too_long) | (lengths <= too_short)


def screen_annuli(draft: SurveyDraft, annuli: pd.DataFrame) -> pd.DataFrame:
    """The annuli that are above zero. Fish whose annuli shrink or outgrow them are flagged."""
    annuli = annuli[annuli["annulus"] >= 1].sort_values("annulus", kind="stable")
    sizes = annuli.columns.drop("annulus")
    annuli[sizes] = annuli[sizes].where(annuli[sizes] > 0)  # Sheets pad with zeros.
    annuli = annuli.dropna(subset=sizes, how="all")
    odd = (annuli[sizes].groupby(level=0).diff() < 0).any(axis=1)
    for name in sizes:
        if draft.has(at_capture := name.removeprefix("annulus_")):
            odd |= annuli[name] > 1.05 * draft.rows[at_capture].reindex(annuli.index)
    which = draft.rows.index.isin(annuli.index[odd])
    draft.report(which, "kept", "its annuli shrink with age, or outgrow the fish")
    return annuli
