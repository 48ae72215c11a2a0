"""Takes plants from a log through `tune` to `simulate --controller` on the true plant.

usage: tune_plants.py PROGRAM PLANT...

A PLANT is heater, four_tank, or a seed for a random stable plant. The exit status is 1 unless nine
in ten hold their setpoint within 2 % RMS of the log's output range.
"""

import csv
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
SAMPLES = 1000
NOISE = 0.003
LIMIT = 0.02


@dataclass
class Case:
    plant: str  # The keys of a [plant] table, but for the noise.
    low: Array
    high: Array
    setpoint: Array
    inputs: Array  # A row a sample.
    outputs: Array  # Without noise.


def random_inputs(rng: np.random.Generator, low: Array, high: Array, hold: int) -> Array:
    levels = rng.uniform(low, high, (SAMPLES, len(low)))
    return np.repeat(levels, hold, axis=0)[:SAMPLES]


def linear_case(a: Array, b: Array, c: Array, inputs: Array, bounds: tuple[Array, Array],
                goal: Array) -> Case:
    """The plant starts at rest for the mean input. `goal` is the input that holds the setpoint."""
    to_state = np.linalg.solve(np.eye(len(a)) - a, b)
    states = [to_state @ inputs.mean(axis=0)]
    for u in inputs[:-1]:
        states.append(a @ states[-1] + b @ u)
    plant = f"A = {a.tolist()}\nB = {b.tolist()}\nC = {c.tolist()}\nx0 = {states[0].tolist()}"
    return Case(plant, *bounds, c @ to_state @ goal, inputs, np.array(states) @ c.T)


def random_case(seed: int) -> Case:
    """1×1 for an even seed and 2×2 for an odd one, with zeros anywhere and arbitrary units."""
    rng = np.random.default_rng(seed)
    size, order = 1 + seed % 2, int(rng.integers(2, 5))
    a = rng.normal(size=(order, order))
    a *= rng.uniform(0.6, 0.97) / max(abs(np.linalg.eigvals(a)))
    input_unit, output_unit = 10 ** rng.uniform(-2, 4, (2, size))
    b = rng.normal(size=(order, size)) / input_unit
    c = rng.normal(size=(size, order)) * output_unit[:, None]
    centre = rng.uniform(-3, 3, size) * input_unit
    low, high = centre - input_unit, centre + input_unit
    inputs = random_inputs(rng, low, high, int(rng.choice([1, 3, 8])))
    return linear_case(a, b, c, inputs, (low, high),
                       centre + rng.uniform(-0.5, 0.5, size) * input_unit)


def four_tank_case() -> Case:
    a = np.array([[0.921, 0, 0.041, 0], [0, 0.918, 0, 0.033], [0, 0, 0.924, 0], [0, 0, 0, 0.937]])
    b = np.array([[0.017, 0.001], [0.001, 0.023], [0, 0.061], [0.072, 0]])
    low, high = np.full(2, -1.0), np.full(2, 1.5)
    inputs = random_inputs(np.random.default_rng(0), low, high, 5)
    return linear_case(a, b, np.eye(2, 4), inputs, (low, high), np.array([1.04, 0.99]))


def heater_case() -> Case:
    with open(Path(__file__).parents[2] / "examples/heater_log.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(line for line in file if not line.startswith("#")))
    log = np.array([[float(row[name]) for name in ("u1", "u2", "y1", "y2")] for row in rows])
    return Case('kind = "heater"', np.zeros(2), np.full(2, 100.0), np.array([50.0, 42.0]),
                log[:, :2], log[:, 2:])


def listed(values: Array | NDArray[np.int_]) -> str:
    return ",".join(str(value) for value in values.tolist())


def held_error(program: str, case: Case, folder: Path) -> tuple[float, float]:
    """The worst output's RMS error over its range, and the seconds that `tune` took."""
    size = len(case.low)
    ranges = np.ptp(case.outputs, axis=0)
    noise = np.sqrt(3) * NOISE * ranges  # Uniform, with a deviation of NOISE.
    measured = case.outputs + noise * np.random.default_rng(0).uniform(-1, 1, case.outputs.shape)
    np.savetxt(folder / "log.csv", np.hstack([case.inputs, measured]), delimiter=",")
    columns = np.arange(1, size + 1)
    start = time.monotonic()
    tuned = subprocess.run(
        [program, "tune", "log.csv", "--inputs", listed(columns), "--outputs",
         listed(columns + size), "--input-min", listed(case.low), "--input-max",
         listed(case.high), "-o", "controller.toml"], cwd=folder, stdout=subprocess.DEVNULL)
    seconds = time.monotonic() - start
    if tuned.returncode != 0:
        return np.inf, seconds

    (folder / "plant.toml").write_text(
        f"[plant]\n{case.plant}\nnoise = [{listed(noise)}]\n"
        f"[setpoint]\noutput = [{listed(case.setpoint)}]\n[run]\nsteps = 1500\nseed = 12345\n")
    subprocess.run([program, "simulate", "plant.toml", "--controller", "controller.toml", "--csv",
                    "run.csv"], cwd=folder, stdout=subprocess.DEVNULL, check=True)
    with open(folder / "run.csv", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))[-800:]
    true = np.array([[float(row[f"true_y{i}"]) for i in columns] for row in rows])
    return float(max(np.sqrt(np.mean((true - case.setpoint) ** 2, axis=0)) / ranges)), seconds


def main(program: str, plants: list[str]) -> int:
    named = {"heater": heater_case, "four_tank": four_tank_case}
    held = 0
    for plant in plants:
        case = named[plant]() if plant in named else random_case(int(plant))
        with tempfile.TemporaryDirectory() as folder:
            error, seconds = held_error(str(Path(program).resolve()), case, Path(folder))
        print(f"{plant:>10}  error {100 * error:5.2f} %  tuned in {seconds:3.0f} s", flush=True)
        held += error <= LIMIT
    print(f"{held} of {len(plants)} hold the setpoint")
    return 0 if 10 * held >= 9 * len(plants) else 1


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    sys.exit(main(sys.argv[1], sys.argv[2:]))
