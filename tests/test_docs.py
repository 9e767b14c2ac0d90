"""The manual: its examples run, its recipes are valid, its links lead somewhere."""

import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml
from matplotlib import pyplot

from climfish.core import bundled
from climfish.io.documents import validate
from climfish.pipeline.recipe import Recipe
from climfish.pipeline.recipe.json_schema import FILE_NAME, recipe_schema
from scripts import reference

ROOT = Path(__file__).resolve().parents[1]
PAGES = {
    str(page.relative_to(ROOT)): page
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}


def blocks(page, fence):
    text = PAGES[page].read_text(encoding="utf-8")
    return re.findall(rf"^```{re.escape(fence)}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


RECIPES = {
    f"{page} {n}": text
    for page in PAGES
    for n, text in enumerate(blocks(page, 'yaml title="recipe.yaml"'))
} | {
    path.stem: path.read_text(encoding="utf-8")
    for path in [*bundled.documents(bundled.RECIPES).values(), bundled.STARTER / "recipe.yaml"]
}


@pytest.mark.filterwarnings("ignore::climfish.ClimfishWarning")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")])
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(compile("\n".join(blocks(page, "python")), page, "exec"), {})
    pyplot.close("all")


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, 'python title="your data"')])
def test_the_examples_on_users_files_compile(page):
    for block in blocks(page, 'python title="your data"'):
        compile(block, page, "exec")


@pytest.mark.parametrize("name", RECIPES)
def test_a_recipe_is_valid_for_climfish_and_for_an_editor(name):
    content = yaml.safe_load(RECIPES[name])
    validate(content, Recipe, name)
    jsonschema.validate(json.loads(json.dumps(content)), json.loads(recipe_schema()))


@pytest.mark.parametrize("wrong", [{"replicate": 5}, {"replicates": "many"}, {"engines": "matrix"}])
def test_an_editor_marks_a_wrong_recipe(wrong):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(
            {"lakes": "a.csv", "climate": "b/"} | wrong, json.loads(recipe_schema())
        )


@pytest.mark.parametrize("page", ["recipe.md", "outputs.md", "species.md"])
def test_the_generated_tables_are_current(page):
    assert reference.generated_part(page) == reference.PARTS[page](), "python -m scripts.reference"


def test_the_committed_schema_has_every_key():
    def keys(text):
        return set(re.findall(r'"(\w+)": {', text))

    assert keys((ROOT / "docs" / FILE_NAME).read_text(encoding="utf-8")) == keys(recipe_schema())


@pytest.mark.parametrize("page", PAGES)
def test_the_links_lead_somewhere(page):
    text = PAGES[page].read_text(encoding="utf-8")
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", text)
    assert [target for target in targets if not (PAGES[page].parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES["README.md"].read_text(encoding="utf-8")
    assert [page for page in PAGES if page != "README.md" and f"({page})" not in readme] == []
