"""YAML as people type it, loaded safely and within limits."""

import re
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import yaml

from climfish.core.errors import InputError
from climfish.io.text import MEGABYTE, decode, read_bytes

MOST_BYTES = MEGABYTE
DEEPEST_NESTING = 40
MOST_VALUES = 100_000  # counting each again wherever an alias repeats it

_TAG = "tag:yaml.org,2002:"
# YAML 1.1 would read the country NO as false, 010 as eight, 1:30 as ninety, and 1e-3 as text.
_SCALARS = {
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?[0-9][0-9_]{0,99}",
    "float": r"[-+]?(\d[\d_]*\.\d*|\.\d+|\d+(?=[eE]))([eE][-+]?\d+)?"
    r"|[-+]?\.(inf|Inf|INF)|\.(nan|NaN)",
}
_QUOTED = re.compile(r'"[^"\n]*"')
_WINDOWS_PATH = re.compile(r'"([A-Za-z]:\\.*|\.{1,2}\\.*|\S*\\\S*\.\w{1,5})"')
_ESCAPE = re.compile(r"\\(x[0-9A-F]{2}|u[0-9a-fA-F]{4})")
_HINTS = {
    "'\\t'": "Indent with spaces, not tabs.",
    "escape": "In a path, write / for \\, or use single quotes.",
    "alias": "Put quotes around a value that starts with *.",
    "mapping values": "Check the indentation, and put quotes around a value that holds ': '.",
    "constructor": "Tags that build objects are not allowed. Delete it.",
}


class _Refusal(yaml.MarkedYAMLError):
    """Valid YAML that is not taken."""


class _Loader(yaml.SafeLoader):
    """Counts values as they are composed, before any alias is expanded."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.depth = self.values = 0
        self.extents: dict[int, tuple[int, int]] = {}  # each node's values and levels, by its id

    def compose_node(self, parent: Any, index: Any) -> Any:
        mark, before = self.peek_event().start_mark, self.values
        is_alias = self.check_event(yaml.AliasEvent)
        self.depth += 1
        self._check_limits(0, mark)
        node: Any = super().compose_node(parent, index)
        self.depth -= 1
        if not is_alias:
            below = (self.extents[id(child)][1] for child in _children(node))
            self.extents[id(node)] = self.values + 1 - before, 1 + max(below, default=0)
            _check_keys(node)
        elif id(node) not in self.extents:
            raise _Refusal(problem="this alias refers to itself. Write it out.", problem_mark=mark)
        self.values = before + self.extents[id(node)][0]
        self._check_limits(self.extents[id(node)][1], mark)
        return node

    def _check_limits(self, levels: int, mark: Any) -> None:
        if self.depth + levels > DEEPEST_NESTING:
            problem = (
                f"this is nested deeper than the limit of {DEEPEST_NESTING} levels. Flatten it."
            )
            raise _Refusal(problem=problem, problem_mark=mark)
        if self.values > MOST_VALUES:
            problem = (
                f"the file passes the limit of {MOST_VALUES:,} values, counting those that aliases "
                "repeat. Move long lists to a table."
            )
            raise _Refusal(problem=problem, problem_mark=mark)

    def resolve(self, kind: Any, value: Any, implicit: Any) -> Any:
        if kind is not yaml.ScalarNode or not implicit[0]:
            return super().resolve(kind, value, implicit)
        for name, pattern in _SCALARS.items():
            if re.fullmatch(pattern, value):
                return _TAG + name
        tag = super().resolve(kind, value, implicit)
        return _TAG + "str" if tag.removeprefix(_TAG) in _SCALARS else tag


_Loader.add_constructor(_TAG + "int", lambda _, node: int(node.value.replace("_", "")))


def _children(node: yaml.Node) -> list[yaml.Node]:
    if isinstance(node, yaml.MappingNode):
        return [child for pair in node.value for child in pair]
    return node.value if isinstance(node, yaml.SequenceNode) else []


def _check_keys(node: yaml.Node) -> None:
    """YAML would keep the last of two equal keys, and lose the first without a word."""
    lines: dict[Hashable, int] = {}
    for key in _children(node)[::2] if isinstance(node, yaml.MappingNode) else ():
        if isinstance(key, yaml.ScalarNode) and key.value != "<<":
            if key.value in lines:
                problem = f"the key '{key.value}' is also on line {lines[key.value]}. Keep one."
                raise _Refusal(problem=problem, problem_mark=key.start_mark)
            lines[key.value] = key.start_mark.line + 1


def read_yaml(path: Path) -> Any:
    """The content of a YAML file, as plain data."""
    text = decode(read_bytes(path, MOST_BYTES), path).replace("\xa0", " ")
    text = re.sub(r"(?<=[^\s])\t+|(?m:^\t+$)", " ", _QUOTED.sub(_forward_slashes, text))
    try:
        content = yaml.load(text, _Loader)
    except _Refusal as error:
        raise InputError(f"{_place(path, error)}: {error.problem}") from None
    except yaml.MarkedYAMLError as error:
        raise InputError(f"{_place(path, error)}: {_explained(error)}") from None
    except (yaml.YAMLError, ValueError, AttributeError, LookupError) as error:
        raise InputError(f"{path}: this is not valid YAML: {error}. Correct it.") from None
    if content is None:
        raise InputError(f"{path}: the file is empty. It needs lines of 'key: value'.")
    return content


def _forward_slashes(quoted: re.Match[str]) -> str:
    r"""In double quotes, the \n and \t of "C:\new\tas.nc" would be a line end and a tab."""
    text = quoted[0]
    has_lone_backslash = "\\" in text.replace("\\\\", "")
    is_path = has_lone_backslash and _WINDOWS_PATH.fullmatch(text) and not _ESCAPE.search(text)
    return text.replace("\\", "/") if is_path else text


def _place(path: Path, error: yaml.MarkedYAMLError) -> str:
    return f"{path}, line {error.problem_mark.line + 1}" if error.problem_mark else str(path)


def _explained(error: yaml.MarkedYAMLError) -> str:
    said = ", ".join(filter(None, [error.context, error.problem]))
    hints = (hint for sign, hint in _HINTS.items() if sign in said)
    hint = next(hints, "Check the indentation, quotes and brackets.")
    return f"this is not valid YAML: {said}. {hint}"
