"""Seeded random scenarios, small enough for the uncondensed problem to solve quickly."""

import json

import numpy as np

from check_run import Array, Table


def random_weight(rng: np.random.Generator, size: int, scale: float) -> Array:
    """Full, symmetric and positive definite."""
    root = rng.normal(size=(size, size))
    weight = root @ root.T + np.eye(size)
    return np.array(scale * (weight + weight.T) / 2)


def random_scenario(seed: int, inputs: int, outputs: int, window_ratio: float) -> Table:
    """A stable plant whose window is window_ratio times the shortest. The seed's three lowest bits
    choose feedthrough, noise and output bounds."""
    rng = np.random.default_rng(seed)
    order = int(rng.integers(1, 4))
    horizon = 2 * order + int(rng.integers(1, 4))
    window = round(window_ratio * ((inputs + 1) * (horizon + 2 * order) - 1))

    A = rng.normal(size=(order, order))
    A *= rng.uniform(0.5, 0.9) / abs(np.linalg.eigvals(A)).max()
    B, C = rng.normal(size=(order, inputs)), rng.normal(size=(outputs, order))
    D = rng.normal(size=(outputs, inputs)) * (0.3 if seed & 1 else 0)
    u = rng.uniform(-0.6, 0.6, inputs)
    y = (C @ np.linalg.solve(np.eye(order) - A, B) + D) @ u

    controller = {
        "order": order, "horizon": horizon, "window": window,
        "output_weight": random_weight(rng, outputs, 3),
        "input_weight": random_weight(rng, inputs, 0.02),
        "lambda_alpha": 10 ** rng.uniform(-3, -1), "lambda_sigma": 10 ** rng.uniform(2, 4),
        "input_min": -1, "input_max": rng.uniform(0.8, 1.5, inputs),
        "epsilon": rng.uniform(0.03, 0.15),
    }
    if seed & 4:
        controller["output_min"] = y - rng.uniform(0.05, 0.5, outputs)
        controller["output_max"] = y + rng.uniform(0.02, 0.1, outputs)
    return {
        "plant": {"A": A, "B": B, "C": C, "D": D, "x0": rng.normal(size=order),
                  "noise": 0.002 if seed & 2 else 0},
        "controller": controller,
        "setpoint": {"input": u, "output": y},
        "run": {"steps": 3 * window + 50, "seed": seed},
    }


def to_toml(scenario: Table) -> str:
    lines = []
    for name, table in scenario.items():
        lines.append(f"[{name}]")
        lines += [f"{key} = {json.dumps(np.array(value).tolist())}" for key, value in table.items()]
    return "\n".join(lines) + "\n"
