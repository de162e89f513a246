import numpy as np
import pytest

from epq_xl import NoSolutionError, Problem, expected_cost, optimal_run_time
from tests.cases import HARD_CASES, P1, TABLE_1, TABLE_2


@pytest.mark.parametrize("name", TABLE_1)
def test_table_2_to_its_printed_digits(name):
    problem = Problem(*TABLE_1[name])
    taus = [optimal_run_time(problem, method) for method in (1, 2, 3)]
    costs = [expected_cost(problem, tau) for tau in taus]
    best_cost, best_tau = min(zip(costs, taus, strict=True))
    figures = [f"{tau:.4f}" for tau in taus]
    figures += [f"{100 * abs(tau / best_tau - 1):.2f}" for tau in taus]
    figures += [f"{cost:.2f}" for cost in costs]
    figures += [f"{100 * (cost / best_cost - 1):.2f}" for cost in costs]
    assert figures == TABLE_2[name].split()


@pytest.mark.parametrize("copies", [None, 20], ids=["number", "array"])
@pytest.mark.parametrize("name", HARD_CASES)
def test_hard_cases(name, copies):
    inputs, (tau_1, tau_2, tau, cost) = HARD_CASES[name]
    problem = Problem(*(np.full(copies, value) for value in inputs)) if copies else Problem(*inputs)
    assert optimal_run_time(problem, 1) == pytest.approx(tau_1, rel=1e-14, abs=0)
    assert optimal_run_time(problem) == pytest.approx(tau, rel=1e-9, abs=0)
    assert expected_cost(problem, optimal_run_time(problem)) == pytest.approx(cost, rel=1e-10, abs=0)
    if tau_2 is None:
        with pytest.raises(NoSolutionError, match="no positive root"):
            optimal_run_time(problem, 2)
    else:
        assert optimal_run_time(problem, 2) == pytest.approx(tau_2, rel=1e-10, abs=0)


@pytest.mark.parametrize(
    ("inputs", "lot", "cost"),
    [
        ((1700, 1300, 8, 0.225), 626.8084945889684, 33.183979125298336),  # stockpyl 1.0.2 documentation
        ((110, 80, 4, 0.08), 171.2697677155351, 3.73679493197531),  # stockpyl 1.0.2 tests
        ((1000, 200, 100, 5), 100, 400),  # R package SCperf, manual page EPQ
    ],
)
@pytest.mark.parametrize("method", ["exact", 1, 2, 3])
def test_every_method_gives_the_textbook_epq_without_defects(inputs, lot, cost, method):
    problem = Problem(*inputs)
    tau = optimal_run_time(problem, method)
    assert tau * inputs[0] == pytest.approx(lot, rel=1e-7)
    assert expected_cost(problem, tau) == pytest.approx(cost, rel=1e-12)


def test_golden_section_keeps_to_the_published_interval():
    inputs, _ = HARD_CASES["optimum above the paper's upper bound"]
    tau_u = (2 * 100 * 200 / (300 * 0.08 * 100)) ** 0.5
    assert optimal_run_time(Problem(*inputs), "golden") == pytest.approx(tau_u, rel=1e-7)


def test_a_missing_root_in_an_array_is_located():
    problem = Problem(*P1[:10], [0.05, 0.5], [0.1, 1], [0.02, 0.2])
    with pytest.raises(NoSolutionError, match="at index 1"):
        optimal_run_time(problem, "bisection")


def test_a_run_time_beyond_floats_is_refused():
    with pytest.raises(NoSolutionError, match="other units"):
        optimal_run_time(Problem(2e-300, 1e-300, 1e300, 1e-300))
