"""A recipe's `parameters`: changes to the values of its species."""

from collections.abc import Iterator, Mapping
from typing import Any

from climfish.biology.species import Species, change_for_run
from climfish.core.errors import InputError, suggestion


def with_recipe_parameters(listed: list[Species], stated: Mapping[str, Any]) -> list[Species]:
    """A change under a species' name counts for more than one that is for all the species."""
    names = [species.name for species in listed]
    for_all: dict[str, Any] = {}
    by_species: dict[str, dict[str, Any]] = {name: {} for name in names}
    for key, value in stated.items():
        name = max(
            (name for name in names if f"{key}.".startswith(f"{name}.")), key=len, default=""
        )
        if name:
            by_species[name].update(_dotted(key[len(name) + 1 :], value))
        elif key.partition(".")[0] in Species.model_fields:
            for_all.update(_dotted(key, value))
        else:
            hint = suggestion(key, [*names, *listed[0].parameters])
            raise InputError(
                f"parameters: '{key}' is no parameter, and no species of the run. {hint}"
            )
    try:
        return [change_for_run(one, for_all | by_species[one.name]) for one in listed]
    except InputError as error:
        several = for_all and len(listed) > 1
        hint = " To change one species alone, put the key under its name." if several else ""
        raise InputError(f"parameters: {error}{hint}") from None


def _dotted(key: str, value: Any) -> Iterator[tuple[str, Any]]:
    """'mortality: {exponent: 0}' is the same as 'mortality.exponent: 0'."""
    if "." in key:
        yield key, value
    elif isinstance(value, Mapping):
        for part, inner in value.items():
            yield from _dotted(f"{key}.{part}".lstrip("."), inner)
    else:
        raise InputError(
            f"parameters: name a section and its key, as in 'mortality.reference_rate: {value}'."
        )
