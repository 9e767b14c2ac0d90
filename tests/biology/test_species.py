"""Species files, and the published figures that check the reading of their equations."""

import numpy as np
import pytest
import yaml

import climfish
from climfish.biology.record import record_of
from climfish.core import bundled
from climfish.seasons.responses import Response


def changed_charr(folder, change):
    content = yaml.safe_load((bundled.SPECIES / "charr.yaml").read_text(encoding="utf-8"))
    change(content)
    (folder / "mine.yaml").write_text(yaml.safe_dump(content))
    return folder / "mine.yaml"


@pytest.mark.parametrize("name", bundled.documents(bundled.SPECIES))
def test_a_bundled_value_that_is_not_assumed_has_a_source(name):
    species = climfish.read_species(name)
    assert all(p.source for p in species.parameters.values() if p.status != "assumed")
    assert climfish.Species.model_validate_json(species.model_dump_json()) == species


@pytest.mark.parametrize(("name", "published"), [("charr", 6.72), ("whitefish", 8.02)])
def test_a_year_at_the_optimum_gives_the_published_maximum_growth(name, published):
    species = climfish.read_species(name)
    record = record_of(species)
    optimum = np.array([record.growth_optimum_temperature])
    best = Response.of(species).daily_growth(record, optimum).item()
    assert best * 365 / 50 == pytest.approx(published, abs=0.03)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda c: c["growth"].update(model="bioenergetics"), "Did you mean 'bioenergetic'"),
        (lambda c: c["growth"].pop("model"), "growth: it needs the key 'model'"),
        (lambda c: c["growth"].pop("upkeep"), r"mine.yaml, growth.upkeep: this key is required"),
        (lambda c: c["growth"].update(optimum_temperature=30), "between the minimum and the max"),
        (lambda c: c["birth"]["length"].update(units="mm"), "takes 'cm', not 'mm'"),
        (lambda c: c["birth"].update(age=20), "birth.age must be below"),
        (lambda c: c["mortality"].update(reference_rate=-1), "must be at least 0"),
        (lambda c: c["mortality"].update(reference_rate="high"), "expected a number"),
        (lambda c: c.update(format=2), "format"),
    ],
)
def test_a_bad_file_is_explained(tmp_path, change, message):
    with pytest.raises(climfish.InputError, match=message):
        climfish.read_species(changed_charr(tmp_path, change))


def test_a_changed_value_no_longer_claims_its_source():
    species = climfish.read_species("charr").with_parameters({"mortality.reference_rate": 0.2})
    changed = species.mortality.reference_rate
    assert (changed.value, changed.status, changed.source) == (0.2, "assumed", None)
