from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from epq_xl import InputError, Problem, expected_cost, optimal_run_time
from tests.cases import HARD_CASES, P1

NAMES = (
    "production_rate", "demand_rate", "setup_cost", "holding_cost",
    "defect_cost_1", "defect_cost_2", "defect_cost_12",
    "defect_fraction_1", "defect_fraction_2", "defect_fraction_12",
    "shock_rate_1", "shock_rate_2", "shock_rate_12",
)  # fmt: skip
P1_BY_NAME = dict(zip(NAMES, P1, strict=True))


def test_inputs_keep_their_names_and_order():
    problem = Problem(*P1)
    assert {name: getattr(problem, name) for name in NAMES} == P1_BY_NAME
    assert Problem(**P1_BY_NAME).values == P1


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    "bad",
    [-1, np.nan, np.inf, None, "0.1", True, np.True_, 1j, 10**400, [0.1, True], [0.1, np.nan], [[1, 2], [3]]],
    ids=lambda value: repr(value)[:15],
)
def test_a_bad_input_is_named(name, bad):
    with pytest.raises(InputError, match=name) as caught:
        Problem(**P1_BY_NAME | {name: bad})
    assert isinstance(caught.value, ValueError)
    assert caught.value.name == name


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"production_rate": 200}, r"production_rate \(p\) is 200; it must be above demand_rate"),
        ({"demand_rate": [100, 300]}, "production_rate .* at index 1"),
        ({"setup_cost": 0}, "setup_cost .* above 0"),
        ({"holding_cost": [[1, 1], [1, 0]]}, "holding_cost .* at index 1, 1 is 0"),
        ({"defect_fraction_2": 16}, "defect_fraction_2 .* from 0 to 1"),
        ({"setup_cost": [1, 2], "shock_rate_1": [1, 2, 3]}, "shock_rate_1 .* shape"),
        ({"setup_cost": np.ma.array([1, 2], mask=[0, 1])}, "setup_cost .* masked"),
    ],
)
def test_messages_give_the_place_and_the_cure(change, message):
    with pytest.raises(InputError, match=message):
        Problem(**P1_BY_NAME | change)


def test_any_real_number_will_do():
    problem = Problem(np.int32(1000), Decimal(200), Fraction(100), np.float32(5))
    assert type(optimal_run_time(problem)) is float
    assert optimal_run_time(problem) == pytest.approx(0.1)


def test_arrays_broadcast():
    setup, holding = np.arange(1.0, 301)[:, None], np.arange(1, 201)
    tau = optimal_run_time(Problem(1000, 200, setup, holding))
    np.testing.assert_allclose(tau, np.sqrt(2 * setup * 200 / (1000 * 800 * holding)), rtol=1e-14)
    assert optimal_run_time(Problem([], [], [], [])).shape == (0,)


def test_unlike_problems_share_an_array():
    inputs, answers = zip(*HARD_CASES.values(), strict=True)
    tau = optimal_run_time(Problem(*np.transpose(inputs)))
    assert tau == pytest.approx([answer[2] for answer in answers], rel=1e-9)


@pytest.mark.parametrize(("number", "name"), [(1, "closed-form"), (2.0, " Bisection"), ("3", "GOLDEN")])
def test_methods_have_numbers_and_names(number, name):
    assert optimal_run_time(Problem(*P1), number) == optimal_run_time(Problem(*P1), name)


@pytest.mark.parametrize("method", [0, 4, 1.5, True, None, "newton", [1]])
def test_an_unknown_method_lists_the_choices(method):
    with pytest.raises(InputError, match=r'method .* "exact", 1 or'):
        optimal_run_time(Problem(*P1), method)


@pytest.mark.parametrize("tau", [0, -1, np.nan, "1", [1, 2, 3]])
def test_a_bad_run_time_is_named(tau):
    with pytest.raises(InputError, match="run_time"):
        expected_cost(Problem([300, 400], 200, 100, 0.08), tau)
