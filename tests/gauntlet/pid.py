"""A PID controller tuned with hindsight: for the lowest score on the very trial that it is
judged by.

It has a filtered derivative on the measurement, a setpoint weight and no wind-up, and it is spared
the wrong readings. Its five numbers stay fixed over the trial.
"""
import numpy as np

from trial import FLOOR, PHASES, TICKS, Trial

POPULATION, ELITE, GENERATIONS = 300, 15, 14
# The logarithms of the three gains and of the filter's time, and then the setpoint's weight.
LOWEST = np.array([-5.0, -9.0, -5.0, -3.0, 0.0])
HIGHEST = np.array([4.0, 1.0, 5.0, 3.0, 1.0])


def scores(trial: Trial, tunings: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Runs a loop for each row. Returns each one's phases, and its largest error while starting."""
    proportional, integral, derivative, lag = np.exp(tunings[:, :4].T)
    state = np.zeros((len(trial.a), len(tunings)))
    applied, total, slope, last = np.zeros((4, len(tunings)))
    costs, peak = np.zeros((TICKS, len(tunings))), np.zeros(len(tunings))
    for k in range(TICKS):
        output = np.clip(trial.c[0] @ state, -100, 100)
        pushed = trial.gains[k] * applied + trial.loads[k]
        state = np.clip(trial.a @ state + trial.b * pushed, -1e9, 1e9)
        measured, setpoint = trial.read(output + trial.noise[k]), trial.setpoints[k + 1]
        slope += (measured - last - slope) / (1 + lag)
        rest = proportional * (tunings[:, 4] * setpoint - measured) - derivative * slope
        wanted = total + integral * (setpoint - measured)
        # The integral only grows as far as it takes to reach a bound.
        total = np.clip(wanted, np.minimum(-1 - rest, total), np.maximum(1 - rest, total))
        request = np.clip(rest + total, -1, 1)
        costs[k] += (output - trial.setpoints[k]) ** 2 + FLOOR ** 2
        costs[k + 1:k + 2] += trial.condition.price * ((request - applied) / 2) ** 2
        if k < 1000:
            peak = np.maximum(peak, abs(output))
        applied, last = request, measured
    return np.sqrt([costs[a:b].mean(0) for a, b in PHASES.values()]).T, peak


def tuned_pid_score(trial: Trial) -> tuple[np.ndarray, float]:
    """As `Trial.score`. The search is by the cross-entropy method."""
    rng = np.random.default_rng(0)
    tunings = rng.uniform(LOWEST, HIGHEST, (POPULATION, len(LOWEST)))
    for _ in range(GENERATIONS):
        phases, peaks = scores(trial, tunings)
        order = np.argsort(np.log(phases).mean(1))
        elite = tunings[order[:ELITE]]
        drawn = rng.multivariate_normal(elite.mean(0), 2 * np.cov(elite.T), POPULATION - ELITE)
        tunings = np.r_[elite, np.clip(drawn, LOWEST, HIGHEST)]
    return phases[order[0]], peaks[order[0]]
