"""EPQ_RANGE, EPQ_SENSITIVITY and EPQ_SIMULATE."""

import math

import numpy as np
import pytest

from epq_xl.udfs import EPQ_RANGE, EPQ_SENSITIVITY, EPQ_SIMULATE
from tests.cases import P1, TABLE_1, TWO_MINIMA, changed
from tests.checks import records, tau
from tests.problem_sets import any_set, rows
from tests.reference import Reference, float_cost

CLASSIC = [1000, 200, 100, 5, *[None] * 9]


def test_the_classic_range():
    # Cost / least cost = (r + 1/r) / 2, which is 1.25 at half and at twice the best run.
    assert EPQ_RANGE(0.25, CLASSIC) == EPQ_RANGE("25%", CLASSIC) == [pytest.approx([0.05, 0.2])]
    assert EPQ_RANGE(0, P1) == [[tau("P1"), tau("P1")]]


@pytest.mark.parametrize("tolerance", [0.001, 0.07, 0.5])
def test_the_range_is_unbroken_and_ends_at_the_tolerance(tolerance):
    # At 7%, the second minimum of the last problem is within the tolerance, but the hump before it is not.
    problems = [*rows(any_set(25, seed=6)), TWO_MINIMA]
    for inputs, ends in zip(problems, EPQ_RANGE(tolerance, problems), strict=True):
        best = float(Reference(inputs, 50).minima()[0])
        ceiling = float_cost(inputs, best) * (1 + tolerance)
        assert ends[0] < best < ends[1]
        assert float_cost(inputs, np.array(ends)) == pytest.approx([ceiling] * 2, rel=1e-8)
        assert float_cost(inputs, np.geomspace(*ends, 500)).max() <= ceiling * (1 + 1e-8)


def test_a_bad_tolerance_or_problem():
    assert EPQ_RANGE([[5], [None], [-0.1]], P1) == [["#NUM!"] * 2, ["#VALUE!"] * 2, ["#NUM!"] * 2]


def test_the_classic_elasticities():
    found = {row["input"]: (row["run_time"], row["total_cost"]) for row in records(EPQ_SENSITIVITY(CLASSIC))}
    assert found.pop("production_rate") == pytest.approx((-1.125, 0.125))
    assert found.pop("demand_rate") == pytest.approx((0.625, 0.375))
    assert found.pop("setup_cost") == pytest.approx((0.5, 0.5))
    assert found.pop("holding_cost") == pytest.approx((-0.5, 0.5))
    assert list(found.values()) == [(0, 0)] * 9


@pytest.mark.parametrize("inputs", [P1, TWO_MINIMA])
def test_elasticities_match_solving_again(inputs):
    def logs(i, factor):
        reference = Reference([value * factor if j == i else value for j, value in enumerate(inputs)], 50)
        best = reference.minima()[0]
        return np.log([float(best), float(reference.cost(best))])

    for i, (_, *found) in enumerate(EPQ_SENSITIVITY(inputs)[1:]):
        assert found == pytest.approx((logs(i, math.exp(1e-4)) - logs(i, math.exp(-1e-4))) / 2e-4, abs=1e-6)


@pytest.mark.parametrize("inputs", [P1, TABLE_1["P9"], TWO_MINIMA, changed(P1, lambda12=0), changed(P1, lambda1=0)])
def test_simulated_shocks_agree_with_equations_1_to_4(inputs):
    _, mean, error, *_ = EPQ_SIMULATE(2, inputs, 400_000)
    reference = Reference(inputs)
    expected = sum(reference.defects(2)), reference.cost(2) * 2 * inputs[0] / inputs[1]
    for column, value in enumerate(expected, 1):
        assert abs(mean[column] - value) < 4 * error[column] < 0.02 * value


def test_percentiles_of_one_subsystem():
    # It shifts by time t with probability 1 - exp(-t), and then makes 30 defects per unit of time.
    table = EPQ_SIMULATE(2, changed(P1, lambda1=1, lambda2=0, lambda12=0), 400_000)
    expected = {f"percentile_{n}": max(0, 30 * (2 + math.log(n / 100))) for n in (5, 25, 50, 75, 95, 99)}
    assert {name: defects for name, defects, _ in table[3:]} == pytest.approx(expected, abs=0.3)


def test_the_seed_decides():
    assert EPQ_SIMULATE(2, P1, 100, 7) == EPQ_SIMULATE(2, P1, 100, 7) != EPQ_SIMULATE(2, P1, 100, 8)
    assert EPQ_SIMULATE(2, P1) == EPQ_SIMULATE(2, P1, 10_000, 1)


@pytest.mark.parametrize(("runs", "seed"), [(1, 1), (1_000_001, 1), (10.5, 1), (10, -1), (10, 0.5)])
def test_runs_and_seed_have_limits(runs, seed):
    assert EPQ_SIMULATE(2, P1, runs, seed) == "#NUM!"


def test_these_take_one_problem():
    assert EPQ_SIMULATE(2, [P1, P1]) == EPQ_SENSITIVITY([P1, P1]) == "#VALUE!"
