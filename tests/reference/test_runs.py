"""Closed-loop runs of the peddpc program, judged by code that shares nothing with it.

    PEDDPC_PROGRAM=build/bin/peddpc /usr/bin/python3 tests/reference/test_runs.py [CLASS]
"""

import itertools
import json
import os
import subprocess
import tempfile
import tomllib
import unittest
from pathlib import Path

import numpy as np

import check_run
from check_run import Table
from random_scenario import random_scenario, to_toml

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


class RunTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.csv = str(self.folder / "run.csv")

    def simulate(self, scenario: Path, *options: str) -> Table:
        """Writes the run to self.csv and returns the summary."""
        command = [os.environ["PEDDPC_PROGRAM"], "simulate", str(scenario), "--csv", self.csv]
        done = subprocess.run([*command, "--json", *options],
                              capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stderr)
        return dict(json.loads(done.stdout))

    def assert_no_faults(self, scenario: Path, ticks: int) -> Table:
        summary = self.simulate(scenario)
        text = scenario.read_text()
        faults, report = check_run.check(tomllib.loads(text), self.csv, ticks)
        print(f"{scenario.name}: {len(faults)} faults; {report}")
        self.assertEqual(faults, [], f"in this scenario:\n{text}")
        return summary


class Examples(RunTest):
    def test_solve_the_papers_problem(self) -> None:
        for name in ("four_tank", "four_tank_drift", "four_tank_square", "feedthrough_bounded"):
            with self.subTest(name):
                self.assert_no_faults(EXAMPLES / f"{name}.toml", ticks=4)

    def test_the_checker_notices_another_tuning(self) -> None:
        scenario = EXAMPLES / "feedthrough_bounded.toml"
        self.simulate(scenario, "--set", "controller.lambda_alpha=0.011")
        faults, _ = check_run.check(tomllib.loads(scenario.read_text()), self.csv, 2)
        self.assertRegex(" ".join(faults), "input off by")


class RandomPlants(RunTest):
    ALL_SIZES = [(inputs, outputs) for inputs in (1, 2, 3) for outputs in (1, 2, 3)]

    def check_plants(self, first_seed: int, window_ratios: list[float],
                     sizes: list[tuple[int, int]]) -> None:
        binding_ticks = 0
        for seed, (ratio, size) in enumerate(itertools.product(window_ratios, sizes), first_seed):
            with self.subTest(seed=seed):
                path = self.folder / f"seed_{seed}.toml"
                path.write_text(to_toml(random_scenario(seed, *size, ratio)))
                binding_ticks += self.assert_no_faults(path, ticks=6)["binding_ticks"]
        self.assertGreater(binding_ticks, 0)

    def test_square_windows(self) -> None:
        self.check_plants(0, [1, 1], self.ALL_SIZES)

    def test_short_windows(self) -> None:
        self.check_plants(100, [1.05, 1.3, 2], self.ALL_SIZES)

    def test_long_windows(self) -> None:
        self.check_plants(200, [5, 10, 20], [(1, 1), (1, 3), (2, 2)])


class Drift(RunTest):
    SCENARIO = EXAMPLES / "four_tank_drift.toml"

    def test_every_window_stays_well_conditioned(self) -> None:
        config = tomllib.loads(self.SCENARIO.read_text())["controller"]
        depth = config["horizon"] + 2 * config["order"]
        columns = config["window"] - depth + 1
        self.simulate(self.SCENARIO)
        hankel = check_run.hankel(check_run.read_run(self.csv, 2, 2).u, depth)
        windows = (hankel[:, k:k + columns] for k in range(hankel.shape[1] - columns + 1))
        # Quicker than an SVD. Squaring leaves four digits at a condition number of 1e6.
        squares = np.array([np.linalg.eigvalsh(H @ H.T) for H in windows])
        worst = np.sqrt(squares[:, -1] / abs(squares[:, 0])).max()
        print(f"cond H_L(u): at most {worst:.1e} over {len(squares)} windows")
        self.assertLess(worst, 1e6)

    def test_sliding_data_beats_fixed_data(self) -> None:
        sliding = self.simulate(self.SCENARIO)["output_mse"]
        fixed = self.simulate(self.SCENARIO, "--set", "controller.data=fixed")["output_mse"]
        print(f"output MSE: sliding {sliding:.1e}, fixed {fixed:.1e}")
        self.assertLess(50 * sliding, fixed)


if __name__ == "__main__":
    unittest.main()
