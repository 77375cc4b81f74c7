"""Multistart SLSQP on the worst excess of a fifth-order controller over limits on |S| and |T|.

The controller is k (s + z)(s² + …)(s² + …) over the same kind of product, and the variables are the logarithms of those
eleven coefficients. That builds in the knowledge that the best controller is stable and of minimum phase.
"""

import itertools
import time

import numpy as np
from scipy.optimize import minimize

DB = 20 / np.log(10)
POINTS, CHECK_POINTS = 16, 600
LOG_BOUND = 12
ITERATIONS, EXCHANGES = 100, 8


class Excess:
    """The excess in dB over each limit, at log-spaced frequencies in its band."""

    def __init__(self, request, points, extra=()):
        self.num, self.den = (np.array(request["plant"][key], float) for key in ("num", "den"))
        self.rows = [
            (w, spec["gain"] == "T", spec["maxDb"])
            for spec in request["specs"]
            for w in np.geomspace(spec.get("from", spec.get("to", 1) / 100), spec.get("to", 300), points)
        ] + list(extra)
        w, self.of_t, self.limit = map(np.array, zip(*self.rows))
        self.s = 1j * w[:, None]
        self.plant = np.polyval(self.num, 1j * w) / np.polyval(self.den, 1j * w)
        self.point = None
        self.evaluations = 0

    def __call__(self, x):
        point = x.tolist()[:11]
        if point != self.point:
            self.evaluations += 1
            self.point, s = point, self.s
            q = self.q = np.exp(point)
            linear, quadratic = self.factors = s + q[1:3], (s + q[3:7]) * s + q[7:11]
            controller = q[0] * linear[:, 0] / linear[:, 1] * (quadratic[:, :2] / quadratic[:, 2:]).prod(1)
            loop = self.plant * controller
            self.t = loop / (1 + loop)
            self.values = DB * np.log(abs(np.where(self.of_t, self.t, 1 - self.t))) - self.limit
        return self.values

    def jacobian(self, x):
        """d ln S = −T d ln C, and d ln T = S d ln C."""
        self(x)
        (linear, quadratic), q = self.factors, self.q
        signed = (1, 1, -1, -1) / quadratic
        slopes = np.hstack((np.ones_like(self.s), q[1:3] * (1, -1) / linear, q[3:7] * self.s * signed, q[7:] * signed))
        return DB * ((self.of_t - self.t)[:, None] * slopes).real

    def is_stable(self, x):
        num, den = coefficients(x)
        return np.roots(np.polyadd(np.convolve(self.den, den), np.convolve(self.num, num))).real.max() < 0


def coefficients(x):
    q = np.exp(x)
    num, den = (
        np.convolve([1, q[1 + k]], np.convolve([1, q[3 + 2 * k], q[7 + 2 * k]], [1, q[4 + 2 * k], q[8 + 2 * k]]))
        for k in (0, 1)
    )
    return q[0] * num, den


def draw(random, excess):
    """Poles and zeros around the crossover, with the gain that the first limit asks for, or less if that is unstable."""
    corners, frequencies = random.uniform(np.log(0.1), np.log(10), 2), random.uniform(np.log(0.5), np.log(15), 4)
    x = np.r_[0, corners, frequencies + np.log(2 * random.uniform(0.1, 1, 4)), 2 * frequencies]
    num, den = coefficients(x)
    x[0] = np.log(10 * den[-1] * excess.den[-1] / (num[-1] * excess.num[-1]))
    for _ in range(30):
        if excess.is_stable(x):
            break
        x[0] -= 0.7
    return x


def descend(excess, x, exact):
    """Minimizes a bound z subject to excess ≤ z, and returns the point and the bound."""
    table, gradient = np.ones((len(excess.rows), 12)), np.eye(12)[11]

    def room_jacobian(x):
        table[:, :11] = -excess.jacobian(x)
        return table

    found = minimize(
        lambda x: x[11],
        np.append(x, excess(x).max()),
        jac=lambda x: gradient,
        bounds=[(-LOG_BOUND, LOG_BOUND)] * 11 + [(None, None)],
        constraints={"type": "ineq", "fun": lambda x: x[11] - excess(x), "jac": room_jacobian if exact else None},
        method="SLSQP",
        options={"ftol": 1e-4, "maxiter": ITERATIONS},
    )
    return found.x[:11], excess(found.x).max()


def peaks(excess, values):
    """The rows at which the excess has a local maximum."""
    padded = np.r_[-np.inf, values, -np.inf]
    return [excess.rows[i] for i in np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))]


def search(request, random):
    """Descends from random starts on a coarse grid. A promising end gets the peaks of a fine grid added."""
    coarse, fine = Excess(request, POINTS), Excess(request, CHECK_POINTS)
    goal, deadline = -request["marginDb"], time.perf_counter() + request["timeLimit"]
    best, least, evaluations = None, np.inf, 0
    while best is None or (least > goal and time.perf_counter() < deadline):
        x, excess, extra = draw(random, coarse), coarse, []
        best = x if best is None else best
        for _ in range(EXCHANGES):
            excess.evaluations = 0
            x, bound = descend(excess, x, request["exact"])
            evaluations += excess.evaluations
            if not (np.isfinite(bound) and excess.is_stable(x)):
                break
            values = fine(x)
            if values.max() < least:
                best, least = x, values.max()
            if bound > goal or least <= goal:
                break
            extra += peaks(fine, values)
            excess = Excess(request, POINTS, extra)
    num, den = coefficients(best)
    return {"num": num, "den": den, "marginDb": -min(least, 1e3), "evaluations": evaluations}


def design(request):
    """Each run draws other starts, since the time to reach the margin is a matter of luck."""
    seeds = itertools.count()
    return lambda: search(request, np.random.default_rng(next(seeds)))


def evaluate(request):
    excess, x = Excess(request, CHECK_POINTS), np.array(request["x"], float)
    num, den = coefficients(x)
    return lambda: {"num": num, "den": den, "excess": excess(x), "jacobian": excess.jacobian(x).ravel()}
