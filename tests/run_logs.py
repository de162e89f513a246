"""Simulated run logs. To print how often EPQ_FIT's intervals cover: python -m tests.run_logs"""

import numpy as np

from epq_xl.udfs import EPQ_FIT


def simulated_log(rng, rates, runs):
    """Runs of 5 to 15 time units."""
    log = []
    for length, (first, second, joint) in zip(rng.uniform(5, 15, runs), rng.exponential(size=(runs, 3)), strict=True):
        shifts = (min(own, joint / rates[2]) for own in (first / rates[0], second / rates[1]))
        log.append([float(length), *(float(shift) if shift < length else None for shift in shifts)])
    return log


def coverage(rates, runs, logs):
    """For each rate, the share of logs whose interval holds it."""
    rng = np.random.default_rng(1)
    fits = (EPQ_FIT(simulated_log(rng, rates, runs))[1:] for _ in range(logs))
    return np.mean([[row[2] <= rate <= row[3] for rate, row in zip(rates, fit, strict=True)] for fit in fits], axis=0)


if __name__ == "__main__":
    for true_rates in (0.05, 0.1, 0.02), (0.02, 0.01, 0.004):
        for count in 10, 50, 500:
            print(true_rates, f"{count} runs:", *(f"{share:.1%}" for share in coverage(true_rates, count, 2000)))
