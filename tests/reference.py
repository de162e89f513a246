"""The paper's equations as printed, in long arithmetic. It shares no code or method with the solver."""

from itertools import pairwise

import mpmath as mp
import numpy as np


class Reference:
    def __init__(self, inputs, digits=80):
        self.mp = mp.mp.clone()
        self.mp.dps = digits
        self.inputs = [self.mp.mpf(value) for value in inputs]

    def defects(self, tau):
        """Equations 2 to 4."""
        p, *_, alpha, beta, delta, l1, l2, l12 = self.inputs
        a, b, s = (-self.mp.expm1(-rate * tau) / rate if rate else tau for rate in (l2 + l12, l1 + l12, l1 + l2 + l12))
        return p * alpha * (a - s), p * beta * (b - s), p * delta * ((tau - b) + (tau - a) - (tau - s))

    def parts(self, tau):
        """The three terms of equation 1."""
        tau = self.mp.mpf(tau)
        p, d, setup, holding, *prices = self.inputs[:7]
        defects = sum(price * count for price, count in zip(prices, self.defects(tau), strict=True))
        return setup * d / (p * tau), holding * (p - d) * tau / 2, d * defects / (p * tau)

    def cost(self, tau):
        return sum(self.parts(tau))

    def rising(self, tau):
        step = self.mp.mpf(10) ** -20
        return self.cost(tau * (1 + step)) > self.cost(tau * (1 - step))

    def minima(self):
        """Every local minimum that a fine scan of Z shows, cheapest first."""
        p, d, setup, holding = self.inputs[:4]
        l1, l2, l12 = self.inputs[10:]
        # Outside these, the setup or the holding term alone exceeds Z at the classic run time.
        ceiling = self.cost(self.mp.sqrt(2 * setup * d / (p * holding * (p - d))))
        low, high = setup * d / p / ceiling, 2 * ceiling / (holding * (p - d))
        rates = {l1 + l12, l2 + l12, l1 + l2 + l12} - {0}
        scan = {self.mp.mpf(1.25) ** k / rate for rate in rates for k in range(-8, 36)}
        points = [low, *sorted(tau for tau in scan if low < tau < high), high]
        signs = [False, *map(self.rising, points[1:-1]), True]
        found = [
            self.bisect(self.rising, a, b)
            for (a, up_a), (b, up_b) in pairwise(zip(points, signs, strict=True))
            if up_b and not up_a
        ]
        return sorted(found, key=self.cost)

    def cubic_root(self):
        """The smallest positive root of equation 10, or None."""
        p, d, setup, holding, pi1, pi2, pi12, alpha, beta, delta, l1, l2, l12 = self.inputs
        h = holding * (p - d) + d * (pi1 * alpha * l1 + pi2 * beta * l2 + pi12 * delta * l12)
        b = d * (
            pi1 * alpha * l1 * (l1 + 2 * l2 + 2 * l12)
            + pi2 * beta * l2 * (2 * l1 + l2 + 2 * l12)
            - pi12 * delta * (2 * l1 * l2 - l12**2)
        )

        def negative(tau):
            return 2 * b * tau**3 - 3 * h * tau**2 + 6 * setup * d / p < 0

        high = h / b if b > 0 else 2 * self.mp.sqrt(2 * setup * d / p / h)
        return self.bisect(negative, high / 10**3000, high) if negative(high) else None

    def bisect(self, past, low, high):
        while high - low > high / 10**13:
            middle = self.mp.sqrt(low * high)
            low, high = (low, middle) if past(middle) else (middle, high)
        return high


def float_cost(inputs, tau):
    """Equation 1 in plain floats, for searches over many run times. Every shock rate must be above 0."""
    p, d, setup, holding, pi1, pi2, pi12, alpha, beta, delta, l1, l2, l12 = inputs
    a, b, s = (-np.expm1(-rate * tau) / rate for rate in (l2 + l12, l1 + l12, l1 + l2 + l12))
    defects = pi1 * alpha * (a - s) + pi2 * beta * (b - s) + pi12 * delta * (tau - a - b + s)
    return setup * d / (p * tau) + holding * (p - d) * tau / 2 + d * defects / tau
