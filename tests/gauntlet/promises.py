"""Tunes the auto method from each plant's log, and sets its promise beside the true plant's error.

It exits with 1 if a tuning is refused, or a promise is off by more than a factor of 2. Run it as
`./run python tests/gauntlet/promises.py build/bin/peddpc`.
"""
import argparse
import json
import subprocess
import sys
import tempfile
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import numpy as np

import peddpc
from plants import PLANTS
from trial import CONDITIONS, PHASES, Trial

LIMIT = 2


class Tuned:
    def __init__(self, path: Path, trial: Trial) -> None:
        self.controller = peddpc.Controller.from_file(path)
        self.controller.load(*trial.log)

    def step(self, applied: np.ndarray, measured: np.ndarray, setpoint: np.ndarray) -> np.ndarray:
        self.controller.set_setpoint(output=setpoint)
        return self.controller.step(applied, measured).input


def hold_errors(program: str, name: str, condition: str, seed: int) -> tuple[float, float]:
    """The promised and the true RMS error of the worst output, in its range. NaN if refused."""
    trial = Trial(name, PLANTS[name], CONDITIONS[condition], seed)
    columns = [str(i + 1) for i in range(trial.inputs + trial.outputs)]
    with tempfile.TemporaryDirectory() as folder:
        log, file = Path(folder, "log.csv"), Path(folder, "controller.toml")
        np.savetxt(log, np.hstack(trial.log), delimiter=",")
        tuned = subprocess.run(
            [program, "tune", str(log), "--inputs", ",".join(columns[:trial.inputs]), "--outputs",
             ",".join(columns[trial.inputs:]), "--input-min=-1", "--input-max", "1", "--method",
             "auto", "-o", str(file), "--json"], capture_output=True, check=False)
        if tuned.returncode != 0:
            return np.nan, np.nan
        errors = trial.run(Tuned(file, trial))[1] - trial.setpoints[:-1]
    held = np.sqrt(np.mean(errors[slice(*PHASES["hold"])] ** 2, axis=0))
    return json.loads(tuned.stdout)["hold_error"], float(max(held / np.ptp(trial.log[1], axis=0)))


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2])
    args = parser.parse_args()

    logged = [name for name, condition in CONDITIONS.items() if condition.log]
    cases = [(name, condition, seed) for condition in logged for name in PLANTS
             for seed in args.seeds]
    with Pool() as pool:
        rows = np.array(pool.starmap(partial(hold_errors, args.program), cases, 1))
    for case, (promised, true) in zip(cases, rows):
        print("{:14} {:6} seed {}: ".format(*case) + f"promised {promised:.3%}, true {true:.3%}")
    ratios = rows[:, 1] / rows[:, 0]
    print(f"{np.isnan(ratios).sum()} of {len(cases)} refused; true over promised is from "
          f"{np.nanmin(ratios):.2f} to {np.nanmax(ratios):.2f}")
    return bool(np.all((ratios >= 1 / LIMIT) & (ratios <= LIMIT)))


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
