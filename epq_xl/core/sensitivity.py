"""How much the optimum matters, and how much it moves with each input."""

import decimal
from collections.abc import Sequence
from decimal import Decimal

from epq_xl.core.arithmetic import Arithmetic, Decimals, Number, Numbers
from epq_xl.core.cost import cost_trend, total_cost
from epq_xl.core.exact import minima
from epq_xl.core.roots import boundary

_DIGITS, _STEP = 120, Decimal("1e-40")


def near_optimal(xp: Arithmetic, tolerance: Number, *inputs: Number) -> Numbers:
    """The ends of the unbroken stretch around the optimum that costs at most `tolerance` more."""
    p, d, setup, holding = inputs[:4]

    def cost(tau: Number) -> Number:
        return total_cost(xp, tau, *inputs)[0]

    short, long, sound = minima(xp, *inputs)
    best = xp.where(cost(long) < cost(short), long, short)
    ceiling = cost(best) * (1 + tolerance)
    (hump,) = xp.patch(long > short, (short,), _hump, short, long, inputs)
    barrier = cost(hump) > ceiling
    # Beyond these, the setup or the holding cost alone is above the ceiling.
    shortest = xp.where(barrier & (hump < best), hump, setup * d / (p * ceiling))
    longest = xp.where(barrier & (hump > best), hump, 2 * ceiling / (holding * (p - d)))
    ends = (boundary(xp, lambda tau: cost(tau) <= ceiling, best, end) for end in (shortest, longest))
    return (*(xp.where(tolerance > 0, end, best) for end in ends), sound)


def _hump(xp: Arithmetic, short: Number, long: Number, inputs: Numbers) -> Numbers:
    return (boundary(xp, lambda tau: cost_trend(xp, tau, *inputs)[0] > 0, short, long),)


def elasticities(best_run_time: float, inputs: Sequence[float]) -> list[tuple[float, float]]:
    """For each input, the % change in the best run time and in its cost per 1% rise in the input.

    The optimum moves so as to keep Z′ at zero, and that move has no first-order effect on the cost.
    The derivatives are differences in long decimals, which lose nothing that a float would show.
    """
    xp = Decimals(_DIGITS)
    with decimal.localcontext(xp.context):
        point = [Decimal(value) for value in (best_run_time, *inputs)]
        trend, cost = cost_trend(xp, *point)[0], total_cost(xp, *point)[0]
        nudged = [[*point[:i], value * (1 + _STEP), *point[i + 1 :]] for i, value in enumerate(point)]
        bend = cost_trend(xp, *nudged[0])[0] - trend
        return [
            (
                float((trend - cost_trend(xp, *values)[0]) / bend),
                float((total_cost(xp, *values)[0] / cost - 1) / _STEP),
            )
            for values in nudged[1:]
        ]
