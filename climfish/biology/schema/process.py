"""A section of a species file in which `model` chooses the equations."""

from collections.abc import Mapping
from typing import Any, get_args

from pydantic import BeforeValidator

from climfish.core.errors import suggestion
from climfish.io.documents import Settings


def model_name(model: type[Settings]) -> str:
    return str(get_args(model.model_fields["model"].annotation)[0])


def chosen_from(models: Any) -> BeforeValidator:
    """Validate a section as the one class of a union that it names, so errors speak of no other."""
    by_name = {model_name(model): model for model in get_args(models)}

    def choose(given: Any) -> Any:
        if isinstance(given, models):
            return given
        if not isinstance(given, Mapping) or "model" not in given:
            raise ValueError(f"it needs the key 'model', one of: {', '.join(by_name)}.")
        name = str(given["model"])
        if name not in by_name:
            raise ValueError(f"there is no model '{name}'. {suggestion(name, by_name)}")
        return by_name[name].model_validate(given)

    return BeforeValidator(choose)
