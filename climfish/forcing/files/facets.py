"""Which model and scenario a climate file belongs to, by its attributes or else by its name."""

import re
from collections.abc import Collection, Mapping
from pathlib import PurePath
from typing import Any, NamedTuple

HISTORICAL = "historical"

_PATHWAY = r"rcp[-_ ]?\d(?:[-_.]?\d)?|ssp[-_ ]?\d(?:[-_.]?\d){0,2}(?:-over)?"
_SCENARIO = re.compile(
    rf"(?<![a-z0-9])({_PATHWAY}|historical|hist|future|fut|picontrol|evaluation)(?![a-z0-9])",
    re.IGNORECASE,
)
_REALISATION = re.compile(r"(?<![a-z0-9])r[1-9]\d*i\d+p\d+(f\d+)?")
_NOT_A_MODEL = re.compile(
    r"[ae]?(day|daily|mon|monthly|\dhr|fx)|v?[\d-]+|r\d+i\d+p.*"
    r"|air|temp(erature)?|precip(itation)?|rain|wind|radiation|humidity|cloud|pressure|",
    re.IGNORECASE,
)
_SHORT_FORMS = {"hist": HISTORICAL, "fut": "future"}

# Attributes of CORDEX, CMIP5 and CMIP6, then the columns that catalogs have for them.
_DRIVER = ("driving_model_id", "driving_source_id", "driving_model")
_MODEL = ("model_id", "source_id", "rcm_name", "model")
_EXPERIMENT = ("experiment_id", "driving_experiment_id", "experiment", "scenario")
_ENSEMBLE = (
    *("driving_model_ensemble_member", "driving_variant_label", "variant_label"),
    *("member_id", "ensemble_member", "ensemble", "member"),
)


class Facets(NamedTuple):
    """What is not known is empty. `stated` is whether the model came from attributes."""

    model: str = ""
    realisation: str = ""
    scenario: str = ""
    stated: bool = False


def facets_of(attrs: Mapping[Any, Any], path: str, variables: Collection[str]) -> Facets:
    """`path` is the part of the file's path that tells it from the others of its source."""

    def first(keys: tuple[str, ...]) -> str:
        return next((str(attrs[key]).strip() for key in keys if key in attrs), "")

    model = "_".join(filter(None, (first(_DRIVER), first(_MODEL))))
    realisation = _REALISATION.search(f"{first(_ENSEMBLE)} {path}")
    return Facets(
        model or _model_in(PurePath(path), variables),
        realisation[0] if realisation else "",
        # Bias-adjusted and joined files often keep the attributes of their first, historical part.
        _scenario_in(f"{first(_EXPERIMENT)} {PurePath(path).name}")
        or first(_EXPERIMENT)
        or _scenario_in(path),
        bool(model),
    )


def _scenario_in(text: str) -> str:
    named = [re.sub(r"[-_. ]", "", name.lower()) for name in _SCENARIO.findall(text)]
    named = [_SHORT_FORMS.get(name, name) for name in named]
    return min(named, key=lambda name: name == HISTORICAL, default="")


def _model_in(path: PurePath, variables: Collection[str]) -> str:
    """The words of the folders, and those before the scenario, as in tas_day_MODEL_rcp85_….nc."""
    if not _SCENARIO.search(str(path)):
        return ""
    names = [*path.parent.parts, *([path.stem] if _SCENARIO.search(path.stem) else [])]
    words = [word.strip("-. ") for name in names for word in _SCENARIO.split(name)[0].split("_")]
    known = {name.lower() for name in variables}
    words = [word for word in words if word.lower() not in known]
    return "_".join(dict.fromkeys(word for word in words if not _NOT_A_MODEL.fullmatch(word)))
