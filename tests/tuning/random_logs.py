"""Writes logs of random plants in the ways that people take them, and scores what `check` finds.

    ./run python tests/tuning/random_logs.py build/bin/peddpc

A model is right if its gain and lag are within 20 %, and the sum of its dead time and second lag is
within 25 %, or 1.25 samples.
"""

import argparse
import datetime
import json
import subprocess
import tempfile
from dataclasses import dataclass
from functools import partial
from multiprocessing import Pool
from pathlib import Path
from typing import Any

import numpy as np
from scipy.signal import lfilter

Array = np.ndarray[Any, Any]

PARTS = 10  # The plant and its input move this many times in a sample.
SECONDS = 60
KINDS = ("step", "step at the first row", "pulse", "sine", "missed rows", "two files", "on change",
         "timer", "thermostat", "thermostat on change")


@dataclass
class Plant:
    gain: float
    lag: float
    second_lag: float
    dead_time: float

    def answer(self, inputs: Array) -> Array:
        moved = np.r_[np.zeros(round(self.dead_time * PARTS)), inputs][: len(inputs)]
        for lag in self.lag, self.second_lag:
            moved = lagged(moved, lag) if lag > 0 else moved
        return np.asarray(self.gain * moved)


def lagged(signal: Array, lag: float) -> Array:
    pole = np.exp(-1 / PARTS / lag)
    return np.asarray(lfilter([0, 1 - pole], [1, -pole], signal))


def spread(dice: np.random.Generator, least: float, most: float) -> float:
    return float(np.exp(dice.uniform(np.log(least), np.log(most))))


def thermostat(plant: Plant, length: int, every: int, dice: np.random.Generator) -> Array:
    """It looks at the true output once in `every` parts."""
    setpoint, band = plant.gain * dice.uniform(0.15, 0.6), plant.gain * spread(dice, 0.01, 0.06)
    pole, delay = np.exp(-1 / PARTS / plant.lag), round(plant.dead_time * PARTS)
    inputs, output, on = np.zeros(length), 0.0, 1.0
    for i in range(length):
        if i % every == 0 and abs(output - setpoint) > band:
            on = float(output < setpoint)
        inputs[i] = on
        output += (1 - pole) * (plant.gain * (inputs[i - delay] if i >= delay else 0) - output)
    return inputs


def experiment(kind: str, dice: np.random.Generator) -> tuple[Plant, Array]:
    lag = spread(dice, 15, 250)
    plant = Plant(spread(dice, 0.2, 5), lag, 0, lag * spread(dice, 0.03, 0.3))
    if kind in KINDS[:4]:
        plant.second_lag = lag * spread(dice, 0.1, 0.4) * dice.integers(2)
        start = 0 if kind == "step at the first row" else int(lag * dice.uniform(0.1, 0.6))
        time = np.arange(int(start + plant.dead_time + lag * dice.uniform(3, 6))) - start
        end = lag * dice.uniform(0.3, 2) if kind == "pulse" else np.inf
        wave = np.sin(time / lag * dice.uniform(3, 8)) if kind == "sine" else 1
        return plant, np.repeat(np.round(40.0 * wave * ((time >= 0) & (time < end)), 2), PARTS)
    length = int(lag * dice.uniform(12, 20)) * PARTS
    if kind.startswith("thermostat"):
        return plant, thermostat(plant, length, PARTS if kind == "thermostat" else 1, dice)
    if kind == "timer":
        cycles = np.arange(length // PARTS) / (lag * dice.uniform(0.4, 1.2))
        return plant, np.repeat(1.0 * (cycles % 1 < dice.uniform(0.3, 0.7)), PARTS)
    holds = (lag * dice.uniform(0.2, 1, 101)).astype(int) * PARTS
    levels = np.arange(101.0) % 2 if kind == "on change" else dice.integers(0, 100, 101)
    return plant, np.repeat(levels, holds)[:length]


def stamp(sample: float) -> str:
    time = datetime.datetime(2024, 3, 1) + datetime.timedelta(seconds=SECONDS * sample)
    return time.isoformat(timespec="milliseconds")


def changes(values: Array) -> Array:
    return np.flatnonzero(np.r_[True, np.diff(values) != 0])


def files_of(kind: str, u: Array, y: Array, dice: np.random.Generator) -> list[str]:
    if kind.endswith("on change"):
        rows = [f"sensor.y,{y[k]:.6g},{stamp(k + dice.uniform(0, 0.02))}\n" for k in changes(y)]
        rows += [f"switch.u,{'on' if u[i] else 'off'},{stamp(i / PARTS)}\n" for i in changes(u)]
        return ["entity_id,state,last_changed\n" + "".join(rows)]
    if kind == "two files":
        return ["time,u\n" + "".join(f"{stamp(i / PARTS)},{u[i]}\n" for i in changes(u)),
                "time,y\n" + "".join(f"{stamp(k)},{y[k]:.6g}\n" for k in range(3, len(y)))]
    kept = dice.random(len(y)) >= (dice.uniform(0.05, 0.45) if kind == "missed rows" else 0)
    kept[changes(u[::PARTS])] = True
    return ["time,u,y\n" + "".join(f"{stamp(k + dice.uniform(0, 0.03))},{u[k * PARTS]},{y[k]:.6g}\n"
                                   for k in np.flatnonzero(kept))]


def score(program: str, kind: str, drift: float, seed: int) -> list[float]:
    """Whether the model and the loop are right, and the share of the doubts that hold the truth."""
    dice = np.random.default_rng(seed)
    plant, inputs = experiment(kind, dice)
    outputs = plant.answer(inputs)[::PARTS]
    size = np.ptp(outputs)
    wander = lagged(dice.normal(size=len(inputs)), plant.lag)[::PARTS]
    outputs += size * (drift * np.sqrt(2 * PARTS * plant.lag) * wander
                       + spread(dice, 0.001, 0.008) * dice.normal(size=len(outputs)))
    step = size * spread(dice, 0.001, 0.02)
    with tempfile.TemporaryDirectory() as folder:
        texts = files_of(kind, inputs, 20 + np.round(outputs / step) * step, dice)
        paths = [Path(folder, f"{i}.csv") for i in range(len(texts))]
        for path, text in zip(paths, texts):
            path.write_text(text)
        words = [program, "check", *map(str, paths), "--inputs", "u", "--outputs", "y", "--json"]
        found = json.loads(subprocess.run(words, capture_output=True, check=False).stdout)
    loop = found.get("loop") == ("closed" if kind.startswith("thermostat") else "open")
    model = found.get("model", [{}])[0]
    if model.get("lag") is None:
        return [False, loop, np.nan]
    tick = found["sample_time"] / SECONDS
    wait = plant.dead_time + plant.second_lag
    errors = {"gain": model["gain"] - plant.gain, "lag": model["lag"] - plant.lag / tick,
              "dead_time": model["dead_time"] - plant.dead_time / tick}
    right = (abs(errors["gain"]) < 0.2 * plant.gain and abs(errors["lag"]) < 0.2 * plant.lag / tick
             and abs((model["dead_time"] + model["second_lag"]) * tick - wait) < max(wait, 5) / 4)
    doubt = model.get("doubt")
    held = [abs(error) <= (doubt[key] or np.inf) for key, error in errors.items()] if doubt else []
    return [right, loop, float(np.mean(held)) if held else np.nan]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--first", type=int, default=1000, help="the first seed")
    parser.add_argument("--count", type=int, default=100, help="logs of each kind")
    parser.add_argument("--drift", type=float, default=0, help="as a part of the output's range")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.count)
    with Pool() as pool:
        for kind in KINDS:
            each = np.array(pool.map(partial(score, options.program, kind, options.drift), seeds))
            held = f", within the doubt {np.nanmean(each[:, 2]):.0%}" if kind in KINDS[:4] else ""
            print(f"{kind:22}model {each[:, 0].mean():.0%}, loop {each[:, 1].mean():.0%}{held}",
                  flush=True)


if __name__ == "__main__":
    main()
