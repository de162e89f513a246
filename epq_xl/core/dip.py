"""Finds the stretch of run times, if any, on which G is negative and so F falls.

G is positive at both ends and changes sign twice or never. By Rolle's theorem its trough lies
between those two roots, and the trough in turn has a bracket in closed form. No grid is needed.
"""

from typing import NamedTuple

from epq_xl.core.arithmetic import Arithmetic, Number, Numbers
from epq_xl.core.roots import find_root
from epq_xl.core.slope import Slope


class _Sum(NamedTuple):
    """constant + Σ gain·exp(decay·t) - Σ loss·exp(decay·t). Only the two slower terms can be losses."""

    constant: Number
    decay_1: Number
    decay_2: Number
    decay_3: Number
    gain_1: Number
    gain_2: Number
    gain_3: Number
    loss_1: Number
    loss_2: Number


def turning_points(xp: Arithmetic, slope: Slope) -> Numbers:
    """Where F peaks and where it then bottoms out, or two zeros if it only rises."""
    _, holding, decay_1, decay_2, decay_3, weight_1, weight_2, weight_3 = slope
    decays = decay_1, decay_2, decay_3
    u1, u2, u3 = weight_1 * decay_1 * decay_1, weight_2 * decay_2 * decay_2, weight_3 * decay_3 * decay_3
    g = _split(xp, holding, decays, u1, u2, u3)
    q1, q2, q3 = -u1 * decay_1, -u2 * decay_2, -u3 * decay_3
    fall = _split(xp, holding * 0 + xp.tiny, decays, q1, q2, q3)  # -G′

    # Before `start` too few second shocks have come to outweigh the first ones. After `end` each
    # loss is under half the constant.
    start = -1 / (2 * decay_3)
    end = xp.maximum(
        xp.log(xp.maximum(1, 2 * g.loss_1 / holding)) / (xp.tiny - decay_1),
        xp.log(xp.maximum(1, 2 * g.loss_2 / holding)) / (xp.tiny - decay_2),
    )

    # If the slowest term is a gain, G crests again after its trough. -G′·exp(-decay_3·t) turns
    # between the two, and the search for the trough must stop there.
    pull_1, pull_2 = q1 * (decay_1 - decay_3), q2 * (decay_2 - decay_3)
    first_is_slower = decay_1 > decay_2
    slow, quick = xp.where(first_is_slower, pull_1, pull_2), xp.where(first_is_slower, pull_2, pull_1)
    turn = xp.log(xp.maximum(1, -quick / xp.maximum(xp.tiny, slow))) / (abs(decay_1 - decay_2) + xp.tiny)
    stop = xp.maximum(start, xp.where(slow > 0, xp.minimum(end, turn), end))

    has_trough = (_value(xp, fall, start) > 0) & (_value(xp, fall, stop) < 0)
    none = start * 0
    return xp.patch(has_trough, (none, none), _from_trough, g, fall, start, stop, end)


def _from_trough(xp: Arithmetic, g: _Sum, fall: _Sum, start: Number, stop: Number, end: Number) -> Numbers:
    trough, _ = find_root(xp, _newton_step, (fall, -1), start, start, stop)
    none = trough * 0
    return xp.patch(_value(xp, g, trough) < 0, (none, none), _around_trough, g, start, trough, end)


def _around_trough(xp: Arithmetic, g: _Sum, start: Number, trough: Number, end: Number) -> Numbers:
    peak, _ = find_root(xp, _newton_step, (g, -1), start, start, trough)
    valley, _ = find_root(xp, _newton_step, (g, 1), end, trough, end)
    return peak, valley


def _split(xp: Arithmetic, constant: Number, decays: Numbers, u1: Number, u2: Number, u3: Number) -> _Sum:
    gain_1, gain_2 = xp.maximum(0, u1), xp.maximum(0, u2)
    decay_1, decay_2, decay_3 = decays
    return _Sum(constant, decay_1, decay_2, decay_3, gain_1, gain_2, u3, gain_1 - u1, gain_2 - u2)


def _terms(xp: Arithmetic, total: _Sum, t: Number) -> Numbers:
    _, decay_1, decay_2, decay_3, gain_1, gain_2, gain_3, loss_1, loss_2 = total
    e1, e2 = xp.exp(decay_1 * t), xp.exp(decay_2 * t)
    return gain_1 * e1, gain_2 * e2, gain_3 * xp.exp(decay_3 * t), loss_1 * e1, loss_2 * e2


def _value(xp: Arithmetic, total: _Sum, t: Number) -> Number:
    gain_1, gain_2, gain_3, loss_1, loss_2 = _terms(xp, total, t)
    return total.constant + gain_1 + gain_2 + gain_3 - loss_1 - loss_2


def _newton_step(xp: Arithmetic, curve: tuple[_Sum, int], t: Number) -> Numbers:
    """Newton's step on log(gains / losses), which is nearly straight where the sum itself is not."""
    total, direction = curve
    constant, decay_1, decay_2, decay_3 = total[:4]
    gain_1, gain_2, gain_3, loss_1, loss_2 = _terms(xp, total, t)
    gains, losses = constant + gain_1 + gain_2 + gain_3, loss_1 + loss_2
    value = xp.log(gains / losses)
    slope = (decay_1 * gain_1 + decay_2 * gain_2 + decay_3 * gain_3) / gains
    slope -= (decay_1 * loss_1 + decay_2 * loss_2) / losses
    step = value / slope
    return value * direction, slope, t - step, abs(step) / t
