"""Sorting files into members and scenarios, and stacking the cubes that are made from them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations, product

import numpy as np
import xarray as xr

from climfish.core.cubes import with_origin
from climfish.core.errors import InputError
from climfish.core.variables import describe
from climfish.forcing.derivations import notes_of, with_notes
from climfish.forcing.files.cells import GROUND_HEIGHTS, LAND_SHARES
from climfish.forcing.files.facets import HISTORICAL
from climfish.forcing.files.headers import Header
from climfish.forcing.files.quantities import recognise_variables
from climfish.forcing.options import Labels

UNNAMED = "default"

ModelRun = tuple[str, str]  # member and scenario
ModelRuns = dict[ModelRun, list[Header]]


def sort_into_runs(headers: Sequence[Header]) -> tuple[ModelRuns, list[str]]:
    """Each run's files, with history in front; and notes on the files that belong to none."""
    timed = [header for header in headers if _is_timed(header)]
    if not _clash(timed):
        facets = (timed or headers)[-1].facets
        scenario = next(iter(_pathways(timed)), facets.scenario)
        return {(facets.model or UNNAMED, scenario or UNNAMED): list(headers)}, []
    members = _by_member(timed)
    offered = {member: _pathways(files) for member, files in members.items()}
    projected = {member: names for member, names in offered.items() if names}
    scenarios = sorted(set.intersection(*projected.values())) if projected else [HISTORICAL]
    if not scenarios:
        listed = "; ".join(f"{key} has {', '.join(sorted(has))}" for key, has in projected.items())
        raise InputError(f"The climate models share no scenario: {listed}. Run them separately.")
    fixed = [header for header in headers if not _is_timed(header)]
    runs = {
        (member, scenario): fixed + files
        for member, scenario in product(sorted(projected or members), scenarios)
        if (files := [h for h in members[member] if h.facets.scenario in (HISTORICAL, scenario)])
    }
    return runs, _left_out(timed, runs)


def one_run(headers: Sequence[Header], what: str) -> list[Header]:
    """The same headers, if they can be joined in time."""
    if clash := _clash([header for header in headers if _is_timed(header)]):
        raise InputError(
            f"{what} takes the files of one model and scenario, but {clash[0].origin} and "
            f"{clash[1].origin} are from different ones. Narrow the pattern."
        )
    return list(headers)


def _is_timed(header: Header) -> bool:
    """ERA5 gives its fixed fields a time too."""
    timed = {name for name, field in header.fields.items() if field.timed}
    return bool(timed - {*GROUND_HEIGHTS, *LAND_SHARES})


def _pathways(headers: Sequence[Header]) -> set[str]:
    return {header.facets.scenario for header in headers} - {"", HISTORICAL, "evaluation"}


def _clash(headers: Sequence[Header]) -> tuple[Header, Header] | None:
    """Two files that cannot be parts of one series."""
    kinds = defaultdict(list)
    for header in headers:
        kinds[header.facets].append(header)
    for one, other in combinations(kinds, 2):
        pair = kinds[one][0], kinds[other][0]
        differ = (one.model, one.realisation) != (other.model, other.realisation)
        if len(_pathways(pair)) > 1 or (differ and one.stated and other.stated):
            return pair
        if differ and any(_overlap(*files) for files in product(kinds[one], kinds[other])):
            return pair
    return None


def _overlap(one: Header, other: Header) -> bool:
    if not (one.timeline and other.timeline):
        return False
    starts, ends = np.transpose([one.timeline.span(), other.timeline.span()])
    names = [{*header.fields, *recognise_variables(header, Labels())} for header in (one, other)]
    return bool(names[0] & names[1]) and starts.max() <= ends.min()


def _by_member(headers: Sequence[Header]) -> dict[str, list[Header]]:
    realisations, members = defaultdict(set), defaultdict(list)
    for header in headers:
        realisations[header.facets.model].add(header.facets.realisation)
    for header in headers:
        model, realisation = header.facets[:2]
        suffix = realisation if len(realisations[model]) > 1 else ""
        members["_".join(filter(None, (model, suffix))) or UNNAMED].append(header)
    return members


def _left_out(headers: Sequence[Header], runs: ModelRuns) -> list[str]:
    used = {header for files in runs.values() for header in files}
    spare = list(dict.fromkeys(header.origin for header in headers if header not in used))
    more = f" and {len(spare) - 3} more" if len(spare) > 3 else ""
    note = f"Files of no scenario that all models have were left out: {', '.join(spare[:3])}{more}."
    return [note] if spare else []


def stacked(cubes: Mapping[ModelRun, xr.Dataset]) -> xr.Dataset:
    """One cube over member and scenario, for the days that all runs share."""
    members, scenarios = (list(dict.fromkeys(labels)) for labels in zip(*cubes, strict=True))
    shared, notes = _shared_days(cubes)
    flat = {run: cube.reset_coords().sel(time=shared) for run, cube in cubes.items()}
    rows = [_concat([flat[member, name] for name in scenarios], "scenario") for member in members]
    labels = {"member": np.array(members, object), "scenario": np.array(scenarios, object)}
    cube = _concat(rows, "member").assign_coords(labels).drop_attrs(deep=False)
    for name in cube.data_vars:
        cube[name].attrs = _merged_attrs(
            {run: one[name] for run, one in flat.items() if name in one}
        )
    cube = with_notes(cube, [*notes_of(*cubes.values()), *notes])
    return with_origin(describe(cube), *cubes.values())


def _concat(cubes: list[xr.Dataset], dim: str) -> xr.Dataset:
    return xr.concat(cubes, dim, data_vars="all", coords="minimal", join="outer", compat="override")


def _shared_days(cubes: Mapping[ModelRun, xr.Dataset]) -> tuple[slice, list[str]]:
    ends = {run: cube["time"].values[[0, -1]].astype("M8[D]") for run, cube in cubes.items()}
    first, last = max(end[0] for end in ends.values()), min(end[1] for end in ends.values())
    spans = {f"{start} to {end}": " ".join(run) for run, (start, end) in ends.items()}
    listed = "; ".join(f"{run} runs from {span}" for span, run in spans.items())
    if first > last:
        raise InputError(f"The climate runs share no year: {listed}. Run them separately.")
    notes = [f"Only the years that all runs share were used: {listed}."] if len(spans) > 1 else []
    return slice(str(first), str(last)), notes


def _merged_attrs(variables: Mapping[ModelRun, xr.DataArray]) -> dict:
    """A derivation that differs between runs is given for each."""
    attrs = {key: value for one in variables.values() for key, value in one.attrs.items()}
    texts = {run: one.attrs.get("derivation", "as given") for run, one in variables.items()}
    if len(set(texts.values())) > 1:
        attrs["derivation"] = "\n".join(f"{' '.join(run)}: {text}" for run, text in texts.items())
    return attrs
