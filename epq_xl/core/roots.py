"""Bracketed root finders."""

from collections.abc import Callable
from typing import Any

from epq_xl.core.arithmetic import Arithmetic, Formula, Number, Numbers

# Nearly every root is found within these first steps, which skip the cost of keeping a bracket.
_FREE_STEPS = 4
_STEP_LIMIT = 300
# A step this large starts where the function is nearly flat, and bisection does better.
_WILD = 200
# Enough to narrow the whole range of floats to one of them.
_HALVINGS = 64


def find_root(xp: Arithmetic, step: Formula, curve: Any, start: Number, low: Number, high: Number) -> Numbers:
    """The one root between 0 < `low` < `high` of a function that rises through it, and its slope.

    `step(xp, curve, x)` gives the function's value and slope, a better x, and the step's relative size.
    """
    root, slope, *_ = xp.iterate(_advance, (start, start, low, high, high), (step, curve), _STEP_LIMIT)
    return root, slope


def boundary(xp: Arithmetic, inside: Callable[[Number], Any], within: Number, beyond: Number) -> Number:
    """The last point from `within` towards `beyond` at which `inside` holds, by bisecting the logarithm."""
    for _ in range(_HALVINGS):
        middle = xp.sqrt(within) * xp.sqrt(beyond)
        holds = inside(middle)
        within, beyond = xp.where(holds, middle, within), xp.where(holds, beyond, middle)
    return within


def _advance(xp: Arithmetic, count: int, state: Numbers, fixed: Numbers) -> tuple[Any, Numbers]:
    x, _, low, high, last_size = state
    step, curve = fixed
    value, slope, better, size = step(xp, curve, x)
    done = size < xp.tolerance
    if count < _FREE_STEPS:
        return done, (xp.minimum(high, xp.maximum(low, better)), slope, low, high, size)
    below = value < 0
    low, high = xp.where(below, x, low), xp.where(below, high, x)
    useful = done | ((better > low) & (better < high) & (2 * size < xp.minimum(_WILD, last_size)))
    better = xp.where(useful, better, xp.sqrt(low * high))
    closed = 100 * (high - low) < xp.tolerance * xp.tolerance * high
    return done | closed, (better, slope, low, high, size)
