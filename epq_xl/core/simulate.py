"""Production runs played out shock by shock. It uses none of equations 2 to 4, and so tests them."""

from collections.abc import Sequence

import numpy as np

from epq_xl.core.problem import Floats

MOST_RUNS = 1_000_000
PERCENTILES = (5, 25, 50, 75, 95, 99)


def simulate(run_time: float, inputs: Sequence[float], runs: int, seed: int) -> tuple[Floats, Floats]:
    """Each run's defective units, and its cost: one setup, a cycle's holding, and its defects."""
    p, d, setup, holding, pi1, pi2, pi12, alpha, beta, delta, *rates = inputs
    # NumPy promises the same raw bits for a seed in every version, but not the same distributions.
    bits = np.random.PCG64(seed).random_raw((runs, 3)) >> np.uint64(12)
    with np.errstate(divide="ignore", over="ignore"):
        shock_1, shock_2, shock_12 = (-np.log((bits + 0.5) / 2**52) / np.abs(rates)).T
    joint = np.minimum(shock_12, run_time)
    shift_1, shift_2 = np.minimum(shock_1, joint), np.minimum(shock_2, joint)
    later = np.maximum(shift_1, shift_2)
    first, second, both = (
        p * alpha * (later - shift_1),
        p * beta * (later - shift_2),
        p * delta * (run_time - later),
    )
    certain = setup + holding * (p - d) * run_time / 2 * (p * run_time / d)
    return first + second + both, certain + pi1 * first + pi2 * second + pi12 * both


def summary(sample: Floats) -> list[float]:
    """The mean, its standard error, and the `PERCENTILES`."""
    error = (sample - sample[0]).std(ddof=1) / np.sqrt(sample.size)
    return [float(value) for value in (sample.mean(), error, *np.percentile(sample, PERCENTILES))]
