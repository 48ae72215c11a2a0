"""What the auto method has learned, as a control engineer would describe it, and the way back."""

import importlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from . import _native
from ._arrays import Floats, as_flag, as_floats, as_number, expected
from ._keywords import refuse_unknown

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# What describes the plant, in the library's order.
NUMBERS = ("gain", "lag", "second_lag", "dead_time", "slope")


class Gains(NamedTuple):
    """For u = kp * e + ki * integral(e dt) - kd * dy/dt, where e = setpoint - y.

    Smooth dy/dt over kd / kp / 5, and stop the integral while the input is on a bound.
    """

    kp: float
    ki: float
    kd: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Model:
    """A plant as gain * exp(-dead_time * s) / ((1 + lag * s) * (1 + second_lag * s)).

    For one loop the first seven are plain values. Otherwise each is an array, with a row an output
    and a column an input. Times are in samples, and the rest is in the plant's units.

    Attributes:
        gain: The output's lasting change for a unit of input.
        lag, second_lag, dead_time: An integrator that was learned has a lag of 1e9.
        slope: gain / lag. For an integrator of your own, give it in place of those two.
        fit: "lags" or "integrator" if that form describes the plant, and "poor" if it does so only
            roughly. With "resonant", "unstable" or "unknown", the times are NaN.
        misfit: What the form misses of the step response, as a part of it.
        gain_margin, delay_margin: For one loop, the factor by which the gain could grow, and the
            samples by which the dead time could, before the loop would be unstable. Otherwise NaN.
        stride: The controller's.
        time, response: The whole step response as it was learned, with a row a stride.
    """

    gain: Any = 0.0
    lag: Any = 0.0
    second_lag: Any = 0.0
    dead_time: Any
    slope: Any = 0.0
    fit: Any = "unknown"
    misfit: Any = np.nan
    gain_margin: float = np.nan
    delay_margin: float = np.nan
    stride: int = 0
    time: Floats = field(default_factory=lambda: np.empty(0), repr=False)
    response: Floats = field(default_factory=lambda: np.empty(0), repr=False)

    def pid(self, sample_time: float = 1, *, derivative: bool = True) -> Gains:
        """Gains for one loop by Skogestad's SIMC rule: a PID's, or without `derivative` a PI's.

        They are for u = kp * e + ki * integral(e dt) - kd * dy/dt, where e = setpoint - y, and t is
        in the unit of `sample_time`.
        """
        if not 0 < (tick := as_number(sample_time, "sample_time")) < np.inf:
            raise expected("sample_time", "positive and finite", sample_time)
        if np.size(self.gain) > 1:
            raise ValueError("PID gains are for one loop: make a Model of one path's numbers")
        if self.fit in ("resonant", "unstable"):
            raise ValueError(f"the plant is {self.fit}, and the rule is for lags and a dead time")
        numbers = {name: as_number(getattr(self, name), name) for name in NUMBERS}
        for name, value in numbers.items():
            if not np.isfinite(value) or (value < 0 and name not in ("gain", "slope")):
                raise expected(name, "finite, and if it is a time not negative", value)
        if not (numbers["lag"] > 0 if numbers["gain"] else numbers["slope"]):
            raise ValueError("gain and lag must not be 0, or else slope")
        kp, ki, kd = _native.pid_gains(np.array([*numbers.values()]), self.stride,
                                       as_flag(derivative, "derivative"))
        return Gains(kp, ki / tick, kd * tick)

    def plot(self) -> "Figure":
        """Draws each step response beside that of the lags, and returns the Matplotlib figure."""
        if not len(self.time):
            raise ValueError("only a model that was learned has a step response")
        require_matplotlib()
        from ._plot_model import plot_model
        return plot_model(self)


def require_matplotlib() -> None:
    try:
        importlib.import_module("matplotlib.pyplot")
    except ModuleNotFoundError as error:
        raise ImportError(f"plot() needs Matplotlib: {error}") from error


def describe(core: "_native._Controller", outputs: int, inputs: int) -> Model:
    shape = () if outputs == inputs == 1 else (outputs, inputs)
    places = list(np.ndindex(outputs, inputs))
    found = [core.model(*place) for place in places]
    strides = max(path.pop("strides") for path in found)
    whole = {name: found[0].pop(name) for name in ("gain_margin", "delay_margin", "stride")}
    arrays = {name: np.reshape([path[name] for path in found], shape) for name in found[0]}
    response = [core.step_response(i, j, strides) if strides else np.empty(0) for i, j in places]
    return Model(**{name: array if shape else array.item() for name, array in arrays.items()},
                 **whole, time=whole["stride"] * (np.arange(strides) + 0.5) - 0.5,
                 response=np.transpose(response).reshape(strides, *shape))


def paths(model: object, keywords: Mapping[str, Any], outputs: int,
          inputs: int) -> tuple[Floats, int]:
    """A row of NUMBERS for each path, and the stride if they were learned, or else 0.

    The library judges their values.
    """
    given: dict[str, Any] = {}
    stride = 0
    if isinstance(model, Model):
        given = {name: getattr(model, name) for name in NUMBERS}
        stride = model.stride
    elif isinstance(model, Mapping):
        refuse_unknown(model, (*NUMBERS, "learned"), "model key")
        given = dict(model)
        stride = int(as_flag(given.pop("learned", False), "learned"))
    elif model is not None:
        raise expected("model", "a Model or a dict of its numbers", model)
    if changes := {name: value for name, value in keywords.items() if value is not None}:
        given |= changes
        stride = 0
    for name in (*(() if "slope" in given else ("gain", "lag")), "dead_time"):
        if name not in given:
            raise ValueError(f"{name} is missing: a model needs gain, lag and dead_time, or for "
                             "an integrator slope and dead_time")
    columns = [_each_path(given.get(name, 0), name, outputs, inputs) for name in NUMBERS]
    return np.transpose(columns), stride


def _each_path(value: Any, name: str, outputs: int, inputs: int) -> Floats:
    array = as_floats(value, name)
    is_list = array.ndim == 1 and 1 in (outputs, inputs) and array.size == outputs * inputs
    if array.ndim > 0 and array.shape != (outputs, inputs) and not is_list:
        raise ValueError(f"{name} must be one number, or have shape ({outputs}, {inputs}) with a "
                         f"row an output, not {array.shape}")
    return np.resize(array, outputs * inputs)
