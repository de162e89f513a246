"""A checked set of inputs: one problem, or an array of them."""

from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from epq_xl.core.errors import InputError
from epq_xl.core.inputs import INPUTS, Input, out_of_range, too_slow

Floats = NDArray[np.float64]
Value = float | Floats

_NAMES = tuple(item.name for item in INPUTS)


@dataclass(frozen=True, init=False, eq=False)
class Problem:
    """The 13 inputs, as numbers or as arrays that broadcast together, all in one time unit.

    The nine defect inputs default to zero, which is the classic EPQ. Arrays of floats are not
    copied, so leave them unchanged while the problem is in use.

    >>> Problem(300, 400, 100, 0.08)
    Traceback (most recent call last):
    epq_xl.core.errors.InputError: production_rate (p) is 300; it must be above demand_rate (d), which is 400
    """

    production_rate: Value
    demand_rate: Value
    setup_cost: Value
    holding_cost: Value
    defect_cost_1: Value
    defect_cost_2: Value
    defect_cost_12: Value
    defect_fraction_1: Value
    defect_fraction_2: Value
    defect_fraction_12: Value
    shock_rate_1: Value
    shock_rate_2: Value
    shock_rate_12: Value

    def __init__(
        self,
        production_rate: ArrayLike,
        demand_rate: ArrayLike,
        setup_cost: ArrayLike,
        holding_cost: ArrayLike,
        defect_cost_1: ArrayLike = 0.0,
        defect_cost_2: ArrayLike = 0.0,
        defect_cost_12: ArrayLike = 0.0,
        defect_fraction_1: ArrayLike = 0.0,
        defect_fraction_2: ArrayLike = 0.0,
        defect_fraction_12: ArrayLike = 0.0,
        shock_rate_1: ArrayLike = 0.0,
        shock_rate_2: ArrayLike = 0.0,
        shock_rate_12: ArrayLike = 0.0,
    ) -> None:
        given = (
            production_rate, demand_rate, setup_cost, holding_cost,
            defect_cost_1, defect_cost_2, defect_cost_12,
            defect_fraction_1, defect_fraction_2, defect_fraction_12,
            shock_rate_1, shock_rate_2, shock_rate_12,
        )  # fmt: skip
        values = list(map(checked, INPUTS, given))
        if np.ndarray in map(type, values):
            check_shapes(INPUTS, values)
        _check_capacity(values[0], values[1])
        self.__dict__.update(zip(_NAMES, values, strict=True))

    @property
    def values(self) -> tuple[Value, ...]:
        """The inputs, in order."""
        return tuple(self.__dict__.values())


def checked(item: Input, given: Any) -> Value:
    """`given` as a float or a read-only float array, if all of it is valid for `item`."""
    low, high, _ = item.valid
    if type(given) in (float, int) and low <= given <= high:
        return float(given)
    values = _as_floats(item, given)
    if values.size and not (values.min() >= low and values.max() <= high):
        index, where = first(~item.valid.holds(values))
        raise InputError(out_of_range(item, values[index], where), item.name)
    if not values.ndim:
        return float(values)
    view = values.view()
    view.flags.writeable = False
    return view


def check_shapes(items: tuple[Input, ...], values: list[Value]) -> None:
    shape: tuple[int, ...] = ()
    for item, value in zip(items, values, strict=True):
        try:
            shape = np.broadcast_shapes(shape, np.shape(value))
        except ValueError:
            message = f"{item} has shape {np.shape(value)}, but the other inputs have shape {shape}"
            raise InputError(f"{message}; give one value, or one for each problem", item.name) from None


def first(mask: Any) -> tuple[tuple[int, ...], str]:
    """The index of the first true element, and words for it."""
    index = tuple(int(i) for i in np.unravel_index(np.argmax(mask), np.shape(mask)))
    return index, f" at index {', '.join(map(str, index))}" if index else ""


def _as_floats(item: Input, given: Any) -> Floats:
    if np.ma.is_masked(given):
        raise InputError(f"{item} has masked values; fill them in or leave those problems out", item.name)
    # Anything but an array is inspected piece by piece, since NumPy would take True for 1.
    values = np.asarray(given, dtype=None if hasattr(given, "dtype") else object)
    if values.dtype.kind not in "fiu":
        for value in values.flat:
            if isinstance(value, bool | np.timedelta64) or not isinstance(value, Real | Decimal):
                raise InputError(f"{item} holds {value!r}; it must be a number", item.name)
    try:
        return values.astype(np.float64, copy=False)
    except OverflowError:
        raise InputError(f"{item} is too large; state it in a larger unit", item.name) from None


def _check_capacity(production: Value, demand: Value) -> None:
    short = production <= demand
    if short is not False and np.any(short):
        index, where = first(short)
        p, d = np.broadcast_arrays(production, demand)
        raise InputError(too_slow(p[index], d[index], where), INPUTS[0].name)
