"""Two coupled heaters: prime, follow setpoints, and try another tuning from where the run ended.

    ./run python examples/two_heaters.py [FIGURE.png]

Each "# %%" opens a notebook cell. Put your own model in `heaters`, or pass a SciPy system.
"""

# %%
import copy
import sys

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import peddpc

Vector = NDArray[np.float64]
TICK = 5.0  # s
ROOM = 23.0  # °C


def heaters(temperature: Vector, power: Vector) -> tuple[Vector, Vector]:
    """One tick: the next temperatures in °C, and the measured ones, for powers in %."""
    rise = temperature - ROOM
    loss = rise / 150 + rise**2 / 20_000
    exchange = (temperature[::-1] - temperature) / 600
    return temperature + TICK * (np.array([0.005, 0.004]) * power - loss + exchange), temperature


# %% The controller is told sizes and limits, and nothing of the model.
controller = peddpc.Controller(
    inputs=2, outputs=2, order=3, horizon=15, window=100,
    form="incremental",  # No input setpoint is needed, and no offset is left.
    input_min=0, input_max=100,
    move_weight=0.003,  # Raise it for calmer inputs.
    lambda_alpha=30, lambda_sigma=100,  # Raise lambda_alpha for more noise.
    epsilon=10,  # The size, in %, of the moves that keep the data exciting.
)

# %% It primes itself for 100 ticks, and then follows three setpoints.
setpoints = np.repeat([[50, 42], [40, 38], [55, 50]], [250, 150, 150], axis=0)
run = peddpc.simulate(controller, heaters, len(setpoints), x0=[ROOM, ROOM], dt=TICK,
                      output_setpoint=setpoints, noise=0.1)
print(run)
print("RMS error over the last 50 ticks:", np.sqrt(np.mean((run.outputs - setpoints)[-50:]**2)))

# %% What if the inputs had to be calmer? A copy goes on from here, and leaves the original alone.
for move_weight in (0.003, 0.3):
    trial = copy.deepcopy(controller)
    trial.retune(move_weight=move_weight)
    more = peddpc.simulate(trial, heaters, 60, x0=run.state, output_setpoint=[50, 45], noise=0.1)
    end = more.outputs[-1].round(1)
    largest = abs(np.diff(more.inputs, axis=0)).max()
    print(f"move_weight {move_weight}: moves up to {largest:.0f} %, ends at {end} °C")

# %%
figure = run.plot()
if sys.argv[-1].endswith(".png"):
    figure.savefig(sys.argv[-1])
else:
    plt.show()
