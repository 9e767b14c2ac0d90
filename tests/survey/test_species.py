import sys

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.special import expit

import climfish
from climfish import survey
from climfish.biology.species_files import read_species
from climfish.cli import main
from climfish.core import bundled
from climfish.core.errors import InputError
from climfish.seasons.idealised import idealised_water

pytestmark = pytest.mark.filterwarnings("ignore::climfish.core.errors.ClimfishWarning")


@pytest.fixture(scope="module")
def table():
    """Made-up fish with Z = 0.4, W = 0.008·L^3.1, eggs = 0.05·L^2.8 and stages 1 to 4."""
    random = np.random.default_rng(3)
    age = np.repeat(np.arange(1, 11), np.round(300 * np.exp(-0.4 * np.arange(10))).astype(int))
    length = 40 * (1 - np.exp(-0.2 * (age + 1))) * random.lognormal(0, 0.1, age.size)
    mature = random.random(age.size) < expit(0.5 * (length - 25) + 0.7 * (age - 4))
    columns = {
        "Art": "røye",
        "Kjønn": random.choice(["hunn", "hann"], age.size),
        "Alder": age,
        "Lengde (mm)": (10 * length).round(),
        "Vekt (g)": 0.008 * length**3.1 * random.lognormal(0, 0.05, age.size),
        "Stadium": random.integers(1, 3, age.size) + 2 * mature,
        "Antall egg": np.where(
            mature, 0.05 * length**2.8 * random.lognormal(0, 0.1, age.size), np.nan
        ),
    }
    return pd.DataFrame(columns)


@pytest.fixture(scope="module")
def found(table):
    return survey.read_survey(table, mature=[3, 4], immature=[1, 2])


@pytest.mark.parametrize("like", bundled.documents(bundled.SPECIES))
def test_every_bundled_species_takes_a_fit_and_reads_back(found, like, tmp_path):
    result = survey.fit_species(found, like=like)
    (tmp_path / "mine.yaml").write_text(result.to_yaml(), "utf-8")
    written = read_species(tmp_path / "mine.yaml")
    assert written == result.species
    assert written.weight.exponent.value == approx(3.1, abs=0.02)
    assert written.fecundity.exponent.value == approx(2.8, abs=0.1)
    fitted = {
        key.partition(".")[0]
        for key, one in written.parameters.items()
        if one.n and not one.inherited_from
    }
    assert {"weight", "maturation", "mortality", "fecundity"} <= fitted
    assert written.selectivity.midpoint.inherited_from == read_species(like).name
    assert ("growth" if like == "trout" else "pace of growth") in result.refused


def test_fishing_is_taken_off_the_total_mortality(found):
    result = survey.fit_species(found, like="vendace", fishing_mortality=0.15)
    assert result.species.mortality.reference_rate.value == approx(0.25, abs=0.005)
    assert any("total mortality, not natural" in note for note in result.notes)
    assert "no more than" in survey.fit_species(found, fishing_mortality=0.5).refused["mortality"]


def test_real_eggs_leave_recruitment_as_it_was(found):
    def recruits(species):
        value = {key: one.value for key, one in species.parameters.items()}
        eggs = 100 * value["fecundity.coefficient"] * 29 ** value["fecundity.exponent"]
        return eggs / (eggs + value["recruitment.half_saturation"])

    fitted = survey.fit_species(found, like="charr-vb").species
    assert recruits(fitted) == approx(recruits(read_species("charr-vb")), rel=0.01)


def test_a_spring_survey_is_last_autumns(table, found):
    spring = survey.read_survey(
        table.assign(Alder=table["Alder"] + 1), mature=[3, 4], immature=[1, 2]
    )
    assert survey.fit_species(spring, season="spring").species == survey.fit_species(found).species


def test_where_males_mature_early_the_file_follows_the_females(table, found):
    early = table["Stadium"].mask((table["Kjønn"] == "hann") & (table["Lengde (mm)"] > 170), 3)
    both = survey.read_survey(table.assign(Stadium=early), mature=[3, 4], immature=[1, 2])
    females = survey.Survey(found.origin, found.fish.query("sex == 'female'"))
    assert (
        survey.fit_species(both).species.maturation
        == survey.fit_species(females).species.maturation
    )


def test_several_species_are_not_pooled(table):
    mixed = survey.read_survey(table.assign(Art=np.resize(["røye", "ørret"], len(table))))
    with pytest.raises(InputError, match=r"several species: røye .*ørret"):
        survey.fit_species(mixed)


@pytest.fixture
def fit(table, tmp_path, monkeypatch, capsys):
    """The command's exit status and output."""
    monkeypatch.chdir(tmp_path)
    table.to_csv("survey.csv", sep=";", decimal=",", index=False)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["climfish", "fit", "survey.csv", *arguments])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, "".join(capsys.readouterr())

    return run


def test_from_a_spreadsheet_to_a_species_that_gives_its_lengths(fit, table, tmp_path):
    water = idealised_water(14, 70, years=2)
    water.to_series().rename("temperature").to_csv("water.csv")
    options = ["--like", "charr-vb", "--mature", "3,4", "--immature", "1,2", "--water", "water.csv"]
    status, output = fit("-o", "out/my-lake.yaml", *options)
    assert (status, "total mortality, not natural" in output) == (0, True)
    stock = climfish.run_leslie(water, tmp_path / "out/my-lake.yaml").squeeze()
    observed = table.groupby("Alder")["Lengde (mm)"].mean() / 10
    simulated = stock["length_at_age"].sel(age=observed.index.values).mean("year")
    np.testing.assert_allclose(simulated, observed, rtol=0.06)
    page = (tmp_path / "out/my-lake.html").read_text("utf-8")
    assert page.count("<img") >= 10
    assert "inherited from charr-vb" in page


def test_without_a_key_maturity_is_asked_for_and_inherited(fit, table, tmp_path):
    table.replace({"Stadium": {1: "<b>"}}).to_csv("survey.csv", index=False)
    status, output = fit("-o", "mine.yaml", "--inherit", "growth,mortality,fecundity")
    assert (status, "Which maturity codes mean mature?" in output) == (0, True)
    assert read_species(tmp_path / "mine.yaml").maturation.slope.inherited_from == "charr"
    assert "&lt;b&gt;" in (tmp_path / "mine.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "survey.csv"], "must end in .yaml"),
        (["-o", "a.yaml", "--species", "sik"], "no fish has the species 'sik'"),
        (["-o", "a.yaml", "--column", "length"], "--column takes"),
        (["-o", "a.yaml", "--like", "char"], "Did you mean 'charr'"),
        (["-o", "a.yaml", "--inherit", "weight,mortality,fecundity"], "no parameter can be fitted"),
    ],
)
def test_bad_input_writes_nothing(fit, tmp_path, arguments, message):
    status, output = fit(*arguments)
    assert (status, message in output) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["survey.csv"]


def test_perch_has_pasviks_life_history_on_both_engines():
    water = idealised_water(15, 60, years=10)
    leslie = climfish.run_leslie(water, "perch").squeeze().mean("year")
    ibm = climfish.run_ibm(water, "perch", replicates=4).squeeze().mean(["year", "replicate"])
    assert float(ibm["biomass"]) == approx(float(leslie["biomass"]), rel=0.03)
    growth = survey.fit_von_bertalanffy(
        leslie["age"] + 1, leslie["length_at_age"], length_at_birth=0.5
    )
    assert growth.estimate.to_dict() == approx({"linf": 30, "g": 6}, rel=0.02)
    shares = leslie["mature_at_age"] / leslie["abundance_at_age"]
    assert np.interp(0.5, shares, leslie["age"]) == approx(7.5, abs=0.1)


def test_a_fit_that_cannot_replace_itself_says_so(found):
    water = idealised_water(12, 61, years=2)
    barren = read_species("charr-vb").with_parameters({"fecundity.coefficient": 1e-9})
    for like, dies in [("charr-vb", False), (barren, True)]:
        notes = survey.fit_species(found, like=like, water=water, inherit="fecundity").notes
        assert any("dies out" in note for note in notes) == dies
