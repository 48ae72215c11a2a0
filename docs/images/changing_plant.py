"""Draws the README's picture from a run of examples/auto_changing_plant.toml.

    ./run simulate examples/auto_changing_plant.toml --csv build/run.csv
    ./run python docs/images/changing_plant.py build/run.csv
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

run: Any = np.genfromtxt(sys.argv[1], delimiter=",", names=True, dtype=None, encoding="utf-8",
                         max_rows=1900)
tick = run["k"]
setpoint = np.select([tick < 500, tick < 1300, tick < 1600], [40, 60, 40], 60)

figure = Figure(figsize=(9, 3.4), layout="constrained")
top, bottom = figure.subplots(2, sharex=True, height_ratios=[3, 2])
top.step(tick, setpoint, "--", color="0.4", linewidth=1, where="post", label="setpoint")
top.plot(tick, run["y1"], color="tab:blue", linewidth=1.2, label="measured")
top.legend(loc="lower right", frameon=False, ncols=2)
bottom.plot(tick, run["u1"], color="tab:orange", linewidth=1)
for axes, label in ((top, "Output"), (bottom, "Input")):
    axes.set_ylabel(label)
    axes.spines[["top", "right"]].set_visible(False)
    axes.axvspan(0, np.argmax(run["status"] == "optimal"), color="0.92")
    axes.axvline(900, color="tab:red", linewidth=0.8)
top.text(8, 70, "It probes")
top.text(912, 22, "The plant's gain doubles", color="tab:red")
bottom.set(xlabel="Tick", xlim=(0, tick[-1]))
figure.savefig(Path(__file__).with_suffix(".png"), dpi=100)
