"""Optional dependencies."""

from importlib import import_module
from types import ModuleType

from climfish.core.errors import InputError


def require(module: str, extra: str, purpose: str) -> ModuleType:
    """Import an optional dependency, or say which extra installs it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise InputError(
            f"{purpose} needs the package {module.partition('.')[0]}, which is not installed. "
            f'Install the extra from your copy of climfish: pip install ".[{extra}]"'
        ) from error
