"""What the auto method has learned, as a control engineer would describe it, and the way back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native
from ._arrays import Floats, as_floats, expected
from ._keywords import refuse_unknown

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# What `start_from` reads, in the library's order.
NUMBERS = ("gain", "lag", "second_lag", "dead_time", "slope")


@dataclass(frozen=True, eq=False, kw_only=True)
class Model:
    """A plant as gain * exp(-dead_time * s) / ((1 + lag * s) * (1 + second_lag * s)).

    For one loop the first seven are plain values. Otherwise each is an array, with a row an output
    and a column an input. Times are in samples, and the rest is in the plant's units.

    Attributes:
        gain: The output's lasting change for a unit of input.
        lag, second_lag, dead_time: An integrator has a lag of 1e9.
        slope: gain / lag, which is what describes an integrator.
        fit: "lags" or "integrator" if that form describes the plant, and "poor" if it does so only
            roughly. With "resonant", "unstable" or "unknown", the times are NaN.
        misfit: What the form misses of the step response, as a part of it.
        gain_margin, delay_margin: For one loop, the factor by which the gain could grow, and the
            samples by which the dead time could, before the loop would be unstable. Otherwise NaN.
        time, response: The whole step response as it was learned, a row a time.
    """

    gain: Any
    lag: Any
    second_lag: Any
    dead_time: Any
    slope: Any
    fit: Any
    misfit: Any
    gain_margin: float
    delay_margin: float
    time: Floats = field(repr=False)
    response: Floats = field(repr=False)


def describe(core: "_native._Controller", outputs: int, inputs: int) -> Model:
    shape = () if outputs == inputs == 1 else (outputs, inputs)
    places = list(np.ndindex(outputs, inputs))
    found = [core.model(*place) for place in places]
    whole = {name: found[0].pop(name) for name in ("gain_margin", "delay_margin", "stride")}
    stride = whole.pop("stride")
    arrays = {name: np.reshape([path[name] for path in found], shape) for name in found[0]}

    strides = 0 if found[0]["fit"] == "unknown" else max(_strides(path, stride) for path in found)
    response = [core.step_response(*place, strides) if strides else [] for place in places]
    return Model(**{name: array if shape else array.item() for name, array in arrays.items()},
                 **whole, time=stride * np.arange(strides) + (stride - 1) / 2,
                 response=np.transpose(response).reshape(strides, *shape))


def _strides(path: Mapping[str, Any], stride: int) -> int:
    """Enough of a step response to show it."""
    if path["fit"] != "lags":
        return 125
    return int(np.clip((path["dead_time"] + 5 * (path["lag"] + path["second_lag"])) / stride, 25,
                       5000))


def paths(model: object, keywords: Mapping[str, Any], outputs: int, inputs: int) -> Floats:
    """A row of NUMBERS for each path. The library judges their values."""
    given = {name: value for name, value in keywords.items() if value is not None}
    if isinstance(model, Model):
        given = {name: getattr(model, name) for name in NUMBERS[:4]} | given
    elif isinstance(model, Mapping):
        refuse_unknown(model, NUMBERS, "model key")
        given = {**model, **given}
    elif model is not None:
        raise expected("model", "a Model or a dict of its numbers", model)
    for name in ("dead_time", *(() if "slope" in given else ("gain", "lag"))):
        if name not in given:
            raise ValueError(f"{name} is missing: a model needs gain, lag and dead_time, or for "
                             "an integrator slope and dead_time")
    return np.transpose([_each_path(given.get(name, 0), name, outputs, inputs) for name in NUMBERS])


def _each_path(value: Any, name: str, outputs: int, inputs: int) -> Floats:
    array = as_floats(value, name)
    is_list = array.ndim == 1 and 1 in (outputs, inputs) and array.size == outputs * inputs
    if array.ndim > 0 and array.shape != (outputs, inputs) and not is_list:
        raise ValueError(f"{name} must be one number, or have shape ({outputs}, {inputs}) with a "
                         f"row an output, not {array.shape}")
    return np.resize(array, outputs * inputs)
