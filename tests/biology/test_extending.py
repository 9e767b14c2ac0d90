"""Species files that extend others, and what every bundled one declares."""

import pytest

import climfish
from climfish.core import bundled

CHARR = climfish.read_species("charr")


def written(folder, name, text):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


@pytest.mark.parametrize("key", ["extends", "extend"])
def test_a_file_states_only_what_differs(tmp_path, key):
    text = f"{{name: mine, {key}: charr, mortality: {{exponent: 0}}}}"
    mine = climfish.read_species(written(tmp_path, "mine.yaml", text))
    differing = [k for k, one in mine.parameters.items() if one.value != CHARR.parameters[k].value]
    assert differing == ["mortality.exponent"]
    own, inherited = mine.mortality.exponent, mine.mortality.reference_rate
    assert (own.status, own.source, own.inherited_from) == ("assumed", None, None)
    assert (inherited.status, inherited.inherited_from) == ("published", "charr")
    assert (mine.names, mine.description) == ({"mine"}, "")


def test_a_chain_is_followed_from_each_files_own_folder(tmp_path):
    written(tmp_path, "base/lake.yaml", "{name: lake, extends: charr-vb, birth: {length: 2}}")
    bay = written(tmp_path, "bays/bay.yaml", "{name: bay, extends: ../base/lake.yaml}")
    parameters = climfish.read_species(bay).parameters
    keys = ("birth.length", "growth.max_rate", "weight.exponent")
    assert [parameters[key].inherited_from for key in keys] == ["lake", "charr-vb", "charr"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("extends: char", "extends: .* Did you mean 'charr'"),
        ("extends: mine.yaml", "extends itself"),
        ("extends: [charr, perch]", "name one species or file"),
        ("extends: charr, recruitment: {model: ricker}", "recruitment.egg_survival: .* required"),
        ("extends: charr, mortality: {rate: 1}", "'rate' is not a known key"),
        ("extends: charr, mortality: 0.2", "mortality: it needs the key 'model'"),
        ("extends: charr, growth: {optimum_temperature: 12}", "alone would change nothing"),
    ],
)
def test_a_bad_extension_is_explained(tmp_path, text, message):
    with pytest.raises(climfish.InputError, match=message):
        climfish.read_species(written(tmp_path, "mine.yaml", f"{{name: mine, {text}}}"))


@pytest.mark.parametrize("name", bundled.documents(bundled.SPECIES))
def test_a_bundled_species_declares_its_area_and_a_believable_egg_unit(name):
    species = climfish.read_species(name)
    eggs, weight, length = species.fecundity, species.weight, 20
    count = eggs.egg_unit.value * eggs.coefficient.value * length**eggs.exponent.value
    kilograms = weight.coefficient.value * length**weight.exponent.value / 1000
    assert 1000 < count / kilograms < 300_000
    assert species.patch.area.source
