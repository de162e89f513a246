"""Seeded random problems, as 13 arrays."""

import numpy as np


def log_uniform(rng, low, high, size):
    return np.exp(rng.uniform(np.log(low), np.log(high), size))


def any_set(count, seed=1):
    rng = np.random.default_rng(seed)
    demand = log_uniform(rng, 10, 1e4, count)
    ranges = [(10, 1e4), (0.001, 1), *[(1, 100)] * 3, *[(0.005, 0.5)] * 3, *[(0.005, 2)] * 2, (0.001, 0.5)]
    production = demand * (1 + log_uniform(rng, 0.05, 10, count))
    return [production, demand, *(log_uniform(rng, low, high, count) for low, high in ranges)]


def ordinary_set(count, seed=1):
    """Two shifted subsystems cost at least as much as one, so Z has one minimum."""
    columns = any_set(count, seed)
    columns[6] = np.max(columns[4:7], axis=0)
    columns[9] = np.max(columns[7:10], axis=0)
    return columns


def wild_set(count, decades, seed=1):
    """Every input spread over ±decades, with some defect inputs zero and some rates equal."""
    rng = np.random.default_rng(seed)
    columns = [10 ** rng.uniform(-decades, decades, count) for _ in range(13)]
    columns[0] = columns[1] * (1 + 10 ** rng.uniform(-min(decades, 14), min(decades, 14), count))
    for i in range(7, 10):
        columns[i] = np.minimum(columns[i], 1 / columns[i])
    for i in range(4, 13):
        columns[i][rng.random(count) < 0.12] = 0
    columns[11] = np.where(rng.random(count) < 0.1, columns[10], columns[11])
    return columns


def rows(columns):
    return np.transpose(columns).tolist()
