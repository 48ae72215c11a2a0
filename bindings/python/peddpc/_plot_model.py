"""The step responses that were learned, each beside that of its lags and dead time."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ._arrays import Floats


def plot_model(model: Any) -> Figure:
    outputs = len(np.atleast_2d(model.gain))
    figure, panels = plt.subplots(outputs, squeeze=False, sharex=True, layout="constrained",
                                  figsize=(6, 1 + 2 * outputs))
    for output, axes in enumerate(panels[:, 0]):
        draw_responses(axes, model, output)
        axes.set_ylabel(f"output y{output + 1}")
    panels[-1, 0].set_xlabel("sample")
    return figure


def draw_responses(axes: Axes, model: Any, output: int) -> None:
    """Those of one output. The lags' are dashed."""
    paths = np.stack([np.atleast_2d(numbers)[output] for numbers in
                      (model.gain, model.lag, model.second_lag, model.dead_time)], axis=1)
    responses = model.response.reshape(len(model.time), -1, len(paths))[:, output]
    for i, (gain, lag, second_lag, dead_time) in enumerate(paths):
        axes.plot(model.time, responses[:, i], color=f"C{i}", linewidth=1,
                  label=f"step of u{i + 1}")
        simple = gain * _two_lags(np.maximum(model.time - dead_time, 0), lag, second_lag)
        axes.plot(model.time, simple, color="black", linestyle="--", linewidth=0.7)
    axes.margins(x=0)
    axes.legend(frameon=False, fontsize="small")


def _two_lags(time: Floats, lag: float, second_lag: float) -> Floats:
    second = np.clip(second_lag, 1e-9, 0.9999 * lag)  # The formula needs them to differ.
    risen = second * np.expm1(-time / second) - lag * np.expm1(-time / lag)
    return np.asarray(risen / (lag - second))
