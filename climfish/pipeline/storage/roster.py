"""The store of the lake table. Written last, it also says which stores belong to the run."""

import json
import re
from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr

from climfish.core.cubes import inherited_attrs
from climfish.core.variables import describe
from climfish.io.places import Place
from climfish.pipeline.planning.fingerprints import Fingerprint
from climfish.pipeline.planning.layout import OUTCOME, Layout
from climfish.pipeline.planning.stages import Plan
from climfish.pipeline.storage.ledger import Ledger
from climfish.pipeline.storage.provenance import provenance
from climfish.pipeline.storage.stores import encoded, seal, write_files

BELONGING = "stores"


def write_roster(
    store: Place,
    plan: Plan,
    forcing: Layout,
    fingerprints: Mapping[str, Fingerprint],
    ledgers: Mapping[str, Ledger],
    notes: list[str],
) -> None:
    """The lakes, each with the first reason that any stage gave, and all the run's notes."""
    reasons: dict[str, str] = {}
    for ledger in ledgers.values():
        reasons, notes = ledger.reasons | reasons, notes + ledger.notes
    why = np.array([reasons.get(lake, "") for lake in plan.names], object)
    lakes = _storable(plan.lakes).assign(
        status=("lake", np.where(why == "", "ok", "failed")), reason=("lake", why)
    )
    root, files = encoded(describe(lakes))
    write_files(store, files)
    last = fingerprints[list(ledgers)[-1]]
    belonging = {stage: fingerprint.whole for stage, fingerprint in fingerprints.items()}
    attrs = provenance(plan, last, list(dict.fromkeys(notes))) | inherited_attrs(forcing.frame)
    seal(store, root, attrs | {BELONGING: json.dumps(belonging)})


def _storable(lakes: xr.Dataset) -> xr.Dataset:
    """The table with the user's own columns under names that can be those of folders."""
    columns: dict[str, xr.Variable] = {}
    for header, column in lakes.data_vars.items():
        name = re.sub(r'[/\\:*?"<>|\x00-\x1f]|^[._ ]+|[. ]+$', "_", str(header)[:60]) or "_"
        while name.casefold() in (*OUTCOME, "zarr.json", *map(str.casefold, columns)):
            name += "_"
        values = column.values
        if values.dtype.kind not in "fiub":
            values = np.where(pd.isna(values), "", values.astype(str)).astype(object)
        attrs = {"long_name": str(header), "units": "1"} | column.attrs
        columns[name] = xr.Variable(column.dims, values, attrs)
    return xr.Dataset(columns, lakes.coords, lakes.attrs)
