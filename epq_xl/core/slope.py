"""The slope of the cost Z, in the form that shows where its minima are (docs/model.md).

F(τ) = τ²·Z′(τ) starts below zero and F′(τ) = τ·G(τ), where G is a constant plus three decaying
exponentials. Z has a minimum wherever F rises through zero.
"""

from typing import NamedTuple

from epq_xl.core.arithmetic import Arithmetic, Number, Numbers


class Slope(NamedTuple):
    """F(τ) = holding·τ²/2 - setup + Σ weight·(1 - (1 + rate·τ)·exp(-rate·τ)).

    Rates are stored negated, as the exponentials use them.
    """

    setup: Number
    holding: Number
    decay_1: Number
    decay_2: Number
    decay_3: Number
    weight_1: Number
    weight_2: Number
    weight_3: Number


def slope_at(xp: Arithmetic, slope: Slope, tau: Number) -> Numbers:
    """F, τ²·G and τ³·G′ at `tau`."""
    setup, holding, decay_1, decay_2, decay_3, weight_1, weight_2, weight_3 = slope
    g = holding * tau
    g *= tau
    f = g / 2
    f -= setup
    bend = 0
    # Updating in place spares NumPy an allocation each time.
    for decay, weight in (decay_1, weight_1), (decay_2, weight_2), (decay_3, weight_3):
        x = decay * tau
        lost = xp.expm1(x)
        lost *= weight
        term = lost + weight
        term *= x
        f -= lost
        f += term
        term *= x
        g += term
        term *= x
        bend += term
    return f, g, bend


def halley_step(xp: Arithmetic, slope: Slope, tau: Number) -> Numbers:
    """Halley's step towards a root of F, taken in τ², in which the classic EPQ's F is a line."""
    f, g, bend = slope_at(xp, slope, tau)
    newton = f / g
    newton *= -2
    bend /= g
    damping = xp.maximum(1, 4 + bend * newton)
    better = xp.sqrt(abs(1 + 4 * newton / damping))
    better *= tau
    return f, g, better, abs(newton) * (1 + abs(bend))


def cost_at(xp: Arithmetic, slope: Slope, tau: Number) -> Number:
    """Z, less a constant."""
    setup, holding, *terms = slope
    value = setup / tau + holding * tau / 2
    for decay, weight in zip(terms[:3], terms[3:], strict=True):
        value += weight * xp.expm1(decay * tau) / tau
    return value
