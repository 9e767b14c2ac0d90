"""Types and help reach users."""

import dataclasses
import doctest
import inspect
import pkgutil
import re
import subprocess
import sys
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest

import climfish
from tests.release.interface import public_objects

PUBLIC = public_objects()
CLASSES = {name: item for name, item in PUBLIC.items() if inspect.isclass(item)}
FUNCTIONS = {name: item for name, item in PUBLIC.items() if name not in CLASSES} | {
    f"{name}.{member}": method
    for name, cls in CLASSES.items()
    for member, method in vars(cls).items()
    if inspect.isfunction(method) and not member.startswith(("_", "model_"))
}
EXAMPLES = {name: item for name, item in FUNCTIONS.items() if "Example:" in item.__doc__}
MAIN = ["read_lakes", "read_forcing", "lake_temperature", "growing_season", "read_species"]
MAIN += ["run_ibm", "run_leslie", "compare", "run"]


def described(item, section):
    """The names that a section of a docstring describes."""
    text = inspect.getdoc(item).partition(f"\n{section}:\n")[2].partition("\n\n")[0]
    return re.findall(r"^    (\w+): ", text, re.MULTILINE)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_each_argument_and_its_result(name):
    arguments = [one for one in inspect.signature(FUNCTIONS[name]).parameters if one != "self"]
    assert described(FUNCTIONS[name], "Args") == arguments
    assert "\nReturns:\n    " in inspect.getdoc(FUNCTIONS[name])


@pytest.mark.parametrize(
    "name", [name for name in CLASSES if not issubclass(CLASSES[name], Exception)]
)
def test_a_class_describes_each_attribute(name):
    cls = CLASSES[name]
    fields = cls.__dataclass_fields__ if dataclasses.is_dataclass(cls) else cls.model_fields
    assert described(cls, "Attributes") == [one for one in fields if not one.startswith("_")]


def test_the_main_functions_have_an_example():
    assert {f"climfish.{name}" for name in MAIN} <= EXAMPLES.keys()


@pytest.mark.filterwarnings("ignore::climfish.ClimfishWarning")
@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_gives_what_it_shows(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"climfish": climfish, "np": np}
    example = doctest.DocTestParser().get_doctest(EXAMPLES[name].__doc__, names, name, None, None)
    result = doctest.DocTestRunner().run(example)
    assert result.attempted and not result.failed


def test_no_module_takes_the_place_of_a_public_function():
    subpackages = (getattr(climfish, name) for name in climfish.__all__)
    for package in [climfish, *(one for one in subpackages if isinstance(one, ModuleType))]:
        modules = {module.name for module in pkgutil.iter_modules(package.__path__)}
        assert not {f"{package.__name__}.{name}" for name in modules} & PUBLIC.keys()


@pytest.mark.slow
def test_a_type_checker_sees_the_signatures(tmp_path):
    root = Path(climfish.__file__).parent
    assert (root / "py.typed").is_file()
    program = tmp_path / "program.py"
    program.write_text(
        "import climfish\n"
        "reveal_type(climfish.run_leslie(None, 'charr'))\n"
        "reveal_type(climfish.survey.fit_maturity([], []).n)\n"
        "climfish.run_ibm(None, 'charr', replicates='many')\n"
    )
    command = [sys.executable, "-m", "mypy", program]
    said = subprocess.run(command, cwd=root.parent, capture_output=True, text=True).stdout
    assert re.search(r'py:2: note: Revealed type is "xarray.*Dataset"', said)
    assert re.search(r'py:3: note: Revealed type is "(builtins\.)?int"', said)
    assert 'py:4: error: Argument "replicates"' in said
