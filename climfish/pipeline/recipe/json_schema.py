"""The recipe's JSON Schema, with which an editor completes and checks a recipe as it is typed."""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from climfish.io.documents import as_list
from climfish.pipeline.recipe import Recipe

FILE_NAME = "recipe.schema.json"


class _WithShortForms(GenerateJsonSchema):
    """Also allows what validation accepts: one value for a list, or for a whole section."""

    def function_before_schema(self, schema: Any) -> JsonSchemaValue:
        full = super().function_before_schema(schema)
        if schema["function"]["function"] is as_list and "items" in full:
            return {"anyOf": [full, full["items"]]}
        return full

    def model_schema(self, schema: Any) -> JsonSchemaValue:
        full, key = super().model_schema(schema), schema["cls"].short_for
        if not key:
            return full
        bare = {name: item for name, item in full["properties"][key].items() if name != "default"}
        return {"anyOf": [full, bare]}


def recipe_schema() -> str:
    """The schema as JSON text."""
    schema = Recipe.model_json_schema(schema_generator=_WithShortForms)
    content = {"$schema": GenerateJsonSchema.schema_dialect, **schema}
    return json.dumps(content, indent=1, ensure_ascii=False) + "\n"
