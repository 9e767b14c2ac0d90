from pathlib import Path

import pytest

from climfish.core.errors import InputError
from climfish.io.documents import Location, Settings, read_document, read_yaml


class Example(Settings):
    table: Location
    replicates: int = 1


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "recipe.yaml").write_bytes(text.encode(encoding))
        return tmp_path / "recipe.yaml"

    return write


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("quote", ["", "'", '"'])
def test_a_recipe_saved_on_windows(file, encoding, quote):
    path = file(f"table:\xa0{quote}data\\new\\tjønn.csv{quote}\r\nreplicates:\t5\r\n", encoding)
    recipe = read_document(path, Example)
    assert Path(recipe.table) == path.parent / "data" / "new" / "tjønn.csv"
    assert recipe.replicates == 5


def test_escapes_that_are_meant_stay_escapes(file):
    text = r'["tj\xF8nn.csv", "tj\u00f8nn.csv", "C:\\a.csv", "one\ntwo"]'
    assert read_yaml(file(text)) == ["tjønn.csv", "tjønn.csv", "C:\\a.csv", "one\ntwo"]


def test_scalars_mean_what_they_look_like(file):
    content = read_yaml(file("[NO, on, true, 010, 1:30, 1e-3, 1_000, -.5, '7', null]"))
    assert content == ["NO", "on", True, 10, "1:30", 0.001, 1000, -0.5, "7", None]


def test_aliases_and_merges_work(file):
    content = read_yaml(file("a: &base {x: 1, y: 2}\nb: {<<: *base, y: 3}"))
    assert content["b"] == {"x": 1, "y": 3}


def test_a_section_may_add_to_the_locations(file):
    class Catalog(Example):
        def locations(self):
            return [*super().locations(), "hidden.nc"]

    class Outer(Settings):
        climate: list[Catalog]

    path = file("climate: [{table: a.csv}]")
    assert read_document(path, Outer).locations() == [str(path.parent / "a.csv"), "hidden.nc"]


def repeating(levels, times):
    lines = (f"k{n + 1}: &k{n + 1} [{', '.join([f'*k{n}'] * times)}]" for n in range(levels))
    return "\n".join(["k0: &k0 [x]", *lines])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing\n", "is empty"),
        ("table: a\nreplicates: 1\ntable: b", "line 3: the key 'table' is also on line 1"),
        ("table:\n\t- a", "line 2: .* Indent with spaces"),
        ("table: *.csv", "quotes around a value that starts with \\*"),
        ("table: !!python/name:len", "Tags that build objects are not allowed"),
        ("table: 2021-02-30", "not valid YAML: day"),
        ("table: &a [*a]", "refers to itself"),
        ("[" * 5000, "limit of 40 levels"),
        (repeating(50, 1), "limit of 40 levels"),
        (repeating(9, 9), "limit of 100,000 values"),
        ("#" * 2**20 + "\n", "limit of 1 MB"),
        ("table: a\nreplicate: 3", "Did you mean 'replicates'"),
        ("replicates: 3", "table: this key is required"),
        ("table: a\nreplicates: many", "replicates: .* but it is 'many'"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_bad_documents_are_refused_with_the_cause(file, text, message):
    with pytest.raises(InputError, match=message):
        read_document(file(text), Example)
