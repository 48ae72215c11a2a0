"""A controller file or a scenario, as keywords and a setpoint."""

import os
import re
import tomllib
from collections.abc import Mapping
from typing import Any

from . import _native
from ._arrays import expected
from ._keywords import DEFAULTS, Values, refuse_unknown
from ._text_file import read_text_file

_TABLES = ("controller", "setpoint", "plant", "run", "events")
_CONTROLLER_KEYS = [name for name in DEFAULTS if name not in ("inputs", "outputs", "seed")]
_TRANSFER_KINDS = ("transfer_s", "transfer_z")
# The inputs and the outputs of the program's own plants.
_BUILT_IN_PLANTS = {"heater": (2, 2), "reactor": (1, 1), "four_tank": (2, 2)}


def read_controller_file(path: str | os.PathLike[str],
                         overrides: Mapping[str, Any]) -> tuple[Values, Values, Values | None]:
    """The keywords of `Controller`, those of `set_setpoint`, which may be none, and any model."""
    document = _parse(read_text_file(path))
    if "controller" not in document:
        raise ValueError("there is no [controller] table; peddpc tune writes one")
    controller, setpoint, plant, run = (_table(document, name) for name in _TABLES[:4])
    refuse_unknown(document, _TABLES, "table")
    refuse_unknown(controller, [*_CONTROLLER_KEYS, "sample_time", "model"], "[controller] key")
    model = _model(controller.pop("model", False))
    controller.pop("sample_time", None)  # It is for the loop, which is the caller's.
    refuse_unknown(setpoint, ("input", "output", "preview"), "[setpoint] key")
    setpoint.pop("preview", None)  # It means nothing without the events.
    for name, value in (controller | setpoint).items():
        if _has_flag(value) and not isinstance(DEFAULTS.get(name), bool):
            raise expected(name, "free of true and false", value)
    if setpoint and "output" not in setpoint:
        raise ValueError("setpoint.output is missing")

    keywords = {**_plant_sizes(plant), **controller, "seed": run.get("seed"), **overrides}
    for signal, arrays in (("input", _native.INPUT_ARRAYS), ("output", _native.OUTPUT_ARRAYS)):
        if f"{signal}s" not in keywords:
            keywords[f"{signal}s"] = _count(signal, [controller.get(name) for name in arrays]
                                            + [setpoint.get(signal), _gains(model, signal)],
                                            keywords.get("method"))
    return keywords, setpoint, model


def _model(table: Any) -> Values | None:
    if table is False:
        return None
    if not isinstance(table, dict):
        raise ValueError("model must be one table, under the heading [controller.model], or false")
    for name, value in table.items():
        if name != "learned" and _has_flag(value):
            raise expected(name, "free of true and false", value)
    return table


def _gains(model: Values | None, signal: str) -> Any:
    """A list with an item for each such signal, if the model has a matrix."""
    match model:
        case {"gain": [list(row), *_] as rows} | {"slope": [list(row), *_] as rows}:
            return row if signal == "input" else rows
    return None


def _parse(text: str) -> Values:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        # Quoted, the line shows what an editor hides, such as a no-break space.
        place = re.search(r"at line (\d+)", str(error))
        line = ": " + repr(text.split("\n")[int(place[1]) - 1][:80]) if place else ""
        raise ValueError(f"this is not valid TOML. {error}{line}") from None
    except RecursionError:
        raise ValueError("its lists are nested too deeply") from None


def _table(document: Values, name: str) -> Values:
    table = document.get(name, {})
    if isinstance(table, list) and len(table) == 1:  # Headed [[name]].
        table = table[0]
    if not isinstance(table, dict):
        raise ValueError(f"{name} must be one table, under the heading [{name}]")
    return table


def _has_flag(value: Any) -> bool:
    """NumPy would take it for 0 or 1."""
    if isinstance(value, list):
        return any(map(_has_flag, value))
    return isinstance(value, bool)


def _plant_sizes(plant: Values) -> Values:
    if not plant:
        return {}
    kind = str(plant.get("kind", "linear"))
    refuse_unknown([kind], ["linear", *_TRANSFER_KINDS, *_BUILT_IN_PLANTS], "plant.kind")
    if kind in _BUILT_IN_PLANTS:
        return dict(zip(("inputs", "outputs"), _BUILT_IN_PLANTS[kind]))
    if kind in _TRANSFER_KINDS:
        paths = plant.get("paths", [{}])
        try:
            return {f"{end}s": max(path.get(end, 1) for path in paths)
                    for end in ("input", "output")}
        except (AttributeError, TypeError, ValueError):
            raise ValueError("plant.paths must be tables, each with its input and output") from None
    match plant:
        case {"B": [list(row), *_], "C": [list(), *_] as rows}:
            return {"inputs": len(row), "outputs": len(rows)}
    raise ValueError("[plant] needs a kind, or the matrices B and C as lists of rows")


def _count(signal: str, values: list[Any], method: Any) -> int:
    """The length of the first list. The auto method's files are short, and need none for one."""
    for value in values:
        if isinstance(value, list):
            return len(value)
    if method == "auto":
        return 1
    raise ValueError(f"nothing says how many {signal}s there are; pass {signal}s=, or write "
                     f"{signal}_scale as a list, such as [1, 1] for two")
