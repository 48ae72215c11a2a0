"""A controller's keywords: which there are, their types, and the features that follow from them.

The names and the types come from the library, and so do all rules on the values.
"""

import difflib
import inspect
from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np

from . import _native
from ._arrays import as_flag, as_floats, as_integer, as_number, expected

# Keywords by name, as plain data: numbers, words and lists.
Values = dict[str, Any]


def _any_finite(settings: Values, *names: str) -> bool:
    return any(np.isfinite(settings[name]).any() for name in names if name in settings)


def _rows(settings: Values, name: str) -> int:
    return len(settings[name]) if np.ndim(settings.get(name, 0)) == 2 else 0


# The dimensions that only reserve memory for a setting. The rules are those of a scenario file.
FEATURES: dict[str, Callable[[Values], int]] = {
    "output_bounds": lambda settings: _any_finite(settings, "output_min", "output_max"),
    "rate_limits": lambda settings: _any_finite(settings, "input_rate_max"),
    "move_weight": lambda settings: "move_weight" in settings,
    "input_faces": lambda settings: _rows(settings, "input_polytope"),
    "output_faces": lambda settings: _rows(settings, "output_polytope"),
}

# The keywords that are fixed for a run, and then all of them, with their defaults.
SHAPE: Values = {name: default for name, default in _native.DIMENSIONS.items()
                 if name not in (*FEATURES, "fast_factor")} | {"precision": "double"}
DEFAULTS: Values = SHAPE | _native.SETTINGS


def refuse_unknown(names: Collection[str], known: Collection[str], kind: str) -> None:
    for name in names:
        if name not in known:
            nearest = difflib.get_close_matches(name.lower(), list(known), n=1)
            advice = f"did you mean {nearest[0]!r}?" if nearest else f"use {', '.join(known)}"
            raise ValueError(f"unknown {kind} {name!r}; {advice}")


def updated(values: Values, changes: Mapping[str, Any]) -> Values:
    """The values with the changes, which are copied. None leaves a keyword to its default."""
    refuse_unknown(changes, DEFAULTS, "keyword")
    return {name: _plain(name, value) if name in changes else value
            for name, value in {**values, **changes}.items() if value is not None}


def split(values: Values) -> tuple[Values, Values]:
    """The shape with its features, and the settings."""
    settings = {name: value for name, value in values.items() if name not in SHAPE}
    shape = {name: value for name, value in values.items() if name in SHAPE}
    return shape | {name: rule(settings) for name, rule in FEATURES.items()}, settings


def signature() -> inspect.Signature:
    """Of a method that takes every keyword, for `help` and for completion in a notebook."""
    parameter = inspect.Parameter
    return inspect.Signature(
        [parameter("self", parameter.POSITIONAL_ONLY)]
        + [parameter(name, parameter.KEYWORD_ONLY, default=default)
           for name, default in DEFAULTS.items()])


def _plain(name: str, value: Any) -> Any:
    match DEFAULTS[name]:
        case None:
            return as_floats(value, name).tolist()
        case bool():
            return as_flag(value, name)
        case int():
            return as_integer(value, name)
        case float():
            return as_number(value, name)
    if not isinstance(value, str):
        raise expected(name, f"a word, such as {DEFAULTS[name]!r}", value)
    return str(value)
