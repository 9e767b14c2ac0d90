"""What a program can rely on: the public names, the commands' flags, and the files' keys."""

import dataclasses
import inspect
import json
from types import ModuleType
from typing import get_args

import typer
from pydantic import BaseModel

import climfish
from climfish.cli import app


def public_objects(package=climfish):
    """Every public function and class, by its dotted name."""
    found = {}
    for name in package.__all__:
        item = getattr(package, name)
        if isinstance(item, ModuleType):
            found |= public_objects(item)
        else:
            found[f"{package.__name__}.{name}"] = item
    return found


def signatures():
    """The arguments of every public function, class and method. An attribute has none."""
    found = {}
    for name, item in public_objects().items():
        found[name] = _arguments(item)
        if inspect.isclass(item):
            found |= {f"{name}.{member}": _arguments(value) for member, value in _members(item)}
    return found


def _members(cls):
    for base in cls.__mro__:
        if base.__module__.startswith("climfish"):
            yield from ((k, v) for k, v in vars(base).items() if _is_public_member(k, v))
    fields = dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ()
    yield from ((field.name, None) for field in fields if not field.name.startswith("_"))


def _is_public_member(name, value):
    return not name.startswith("_") and (inspect.isfunction(value) or isinstance(value, property))


def _arguments(item):
    if not callable(item) or (inspect.isclass(item) and issubclass(item, BaseException)):
        return []
    arguments = inspect.signature(item).parameters.values()
    return [[one.name, one.kind.name, _default(one)] for one in arguments]


def _default(argument):
    if argument.default is argument.empty:
        return "required"
    return "a section" if isinstance(argument.default, BaseModel) else repr(argument.default)


def flags():
    """Each spelling of each command's options, and its arguments by position."""
    group = typer.main.get_command(app)
    found = {}
    for name, command in {"": group, **group.commands}.items():
        for position, one in enumerate(command.params):
            spellings = one.opts if one.param_type_name == "option" else [f"argument {position}"]
            default = "required" if one.required else json.dumps(one.default, default=str)
            found |= {f"{name} {spelling}".strip(): default for spelling in spellings}
        found[name] = "command"
    return found


def keys(model, path=()):
    """The default of every key of a file, by its dotted name."""
    found = {}
    for name, field in model.model_fields.items():
        plain = not field.is_required() and not isinstance(field.default, BaseModel)
        default = json.dumps(field.default, default=str) if plain else "a section"
        found[".".join([*path, name])] = "required" if field.is_required() else default
        for section in _sections(field.annotation):
            found |= keys(section, (*path, name))
    return found


def _sections(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [found for part in get_args(annotation) for found in _sections(part)]
