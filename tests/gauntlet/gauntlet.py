"""Runs the untuned auto method on every plant, and prints its cost over the reference's.

It exits with 1 if a target is missed. Run it as `./run python tests/gauntlet/gauntlet.py`.
"""
import argparse
import sys
from functools import partial
from multiprocessing import Pool

import numpy as np

import peddpc
from pid import tuned_pid_score
from plants import PLANTS
from trial import CONDITIONS, PHASES, Trial

TARGETS = {"mean of all": 1.03, "mean of the worst phase": 1.1, "worst ratio": 3.0,
           "largest error while starting": 0.20, "% with poor health": 1.0}


class Product:
    """In a plant's units: inputs from 0 to 100, and outputs with a range of 40 around 300."""

    def __init__(self, trial: Trial, single: bool = False) -> None:
        # This weight makes the controller's cost the score's. It is no tuning.
        weight = trial.condition.price * trial.outputs / trial.inputs
        self.controller = peddpc.Controller(
            method="auto", inputs=trial.inputs, outputs=trial.outputs, input_min=0, input_max=100,
            output_scale=20, move_weight=weight, precision="float" if single else "double")
        self.flagged = False
        if trial.condition.log:
            self.controller.load(50 + 50 * trial.log[0], 300 + 40 * trial.log[1])

    def step(self, applied: np.ndarray, measured: np.ndarray, setpoint: np.ndarray) -> np.ndarray:
        self.controller.set_setpoint(output=300 + 40 * setpoint)
        step = self.controller.step(50 + 50 * applied, 300 + 40 * measured)
        self.flagged |= step.health != "ok"
        return step.input / 50 - 1


def measure(kind: str, name: str, condition: str, seed: int) -> np.ndarray | None:
    """Each phase's ratio, the largest error while starting, and 1 if its health was ever poor.

    None if there is no such trial.
    """
    trial = Trial(name, PLANTS[name], CONDITIONS[condition], seed)
    if not (trial.stable or trial.condition.log) or (kind == "pid" and trial.inputs > 1):
        return None
    product = Product(trial, kind == "float")
    costs, peak = tuned_pid_score(trial) if kind == "pid" else trial.score(product)
    return np.r_[costs / trial.reference_score(), peak, product.flagged]


def figures(table: np.ndarray) -> dict[str, float]:
    logs = np.log(table[:, :-2])
    found = (np.exp(logs.mean()), np.exp(logs.mean(0).max()), np.exp(logs.max()),
             table[:, -2].max(), 100 * table[:, -1].mean())
    return dict(zip(TARGETS, found))


def show(label: str, values: np.ndarray) -> None:
    print(f"{label:28}" + "".join(f"{value:8.2f}" for value in values), flush=True)


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--controller", choices=("double", "float", "pid"), default="double")
    parser.add_argument("--each", action="store_true", help="print every trial")
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2])
    parser.add_argument("--conditions", nargs="+", choices=CONDITIONS, default=list(CONDITIONS))
    parser.add_argument("--plants", nargs="+", choices=PLANTS, default=list(PLANTS))
    args = parser.parse_args()

    print(" " * 28 + "".join(f"{name:>8}" for name in (*PHASES, "start")))
    tables = []
    with Pool() as pool:
        for condition in args.conditions:
            cases = [(name, condition, seed) for name in args.plants for seed in args.seeds]
            rows = pool.starmap(partial(measure, args.controller), cases, 1)
            for (name, _, seed), row in zip(cases, rows):
                if args.each and row is not None:
                    show(f"  {name}, seed {seed}" + ", flagged" * int(row[-1]), row[:-1])
            if any(row is not None for row in rows):
                tables.append(np.array([row for row in rows if row is not None]))
                show(f"{condition}: geometric mean", np.exp(np.log(tables[-1][:, :-1]).mean(0)))
                show(f"{condition}: worst", tables[-1][:, :-1].max(0))
    found = figures(np.vstack(tables))
    print("; ".join(f"{name} {found[name]:.2f} (at most {most})" for name, most in TARGETS.items()))
    return all(found[name] <= most for name, most in TARGETS.items())


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
