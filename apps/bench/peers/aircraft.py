"""SciPy's side of the five-parameter fits.

The model is (b2 s² + b1 s + E a0) / (s³ + a2 s² + a1 s + a0), and x = [a0, a1, a2, b1, b2]. The papers' factored form
would be a handicap: it stalls where two real poles have to become a complex pair.
"""

import cmath

import numpy as np
from scipy.optimize import least_squares, leastsq, minimize

TURNS = [cmath.exp(2j * cmath.pi * k / 3) for k in range(3)]

# The loosest powers of ten that still reach the cost of the optimum from every start.
SQUARES_TOLERANCE = 1e-3
MINIMAX_TOLERANCE = 1e-4

# SLSQP's tolerance is absolute and its first Hessian is the identity, so the errors are scaled. This power of ten is the quickest.
MINIMAX_SCALE = 1e4


def cubic_roots(a0, a1, a2):
    """Cardano's formula, several times faster than np.roots."""
    p = (a1 - a2 * a2 / 3) / 3
    q = (a2 * a1 / 3 - 2 * a2 * a2 * a2 / 27 - a0) / 2
    root = cmath.sqrt(q * q + p * p * p)
    u = (q + root if q >= 0 else q - root) ** (1 / 3)
    return [u * turn - p / (u * turn) - a2 / 3 for turn in TURNS]


class Errors:
    """The step errors by partial fractions, vectorized over time. The Jacobian reuses the errors' exponentials."""

    def __init__(self, request):
        self.time = np.array(request["time"], float)[:, None]
        self.gain = request["steadyState"]
        self.offset = self.gain - np.array(request["reference"], float)
        self.point = None
        self.evaluations = 0

    def __call__(self, x):
        point = x.tolist()[:5]
        if point != self.point:
            self.evaluations += 1
            a0, a1, a2, b1, b2 = self.point = point
            self.poles = cubic_roots(a0, a1, a2)
            self.modes = np.exp(self.time * self.poles)
            residues = [(b2 * p + b1 + self.gain * a0 / p) / ((3 * p + 2 * a2) * p + a1) for p in self.poles]
            self.values = self.modes.dot(residues).real + self.offset
        return self.values

    def jacobian(self, x):
        self(x)
        a0, a1, a2, b1, b2 = self.point
        gain, rows = self.gain, []
        for p in self.poles:
            # At a double pole p, N/A² gives (N' − N A''/A' + N t) exp(p t) / A'².
            first = 1 / ((3 * p + 2 * a2) * p + a1)
            square, bend = first * first, (6 * p + 2 * a2) * first
            n1, d1 = -((b2 * p + b1) * p + gain * a0) * square, -(2 * b2 * p + b1) * square
            n0, d0 = n1 / p, (gain * (2 * p + a2) - b2) * square
            n2, d2 = n1 * p, d1 * p + n1
            rows.append([d0 - n0 * bend, d1 - n1 * bend, d2 - n2 * bend, first, first * p, n0, n1, n2, 0, 0])
        both = self.modes.dot(rows).real
        return both[:, :5] + self.time * both[:, 5:]


def by_least_squares(errors, start, exact, method):
    jacobian = errors.jacobian if exact else "2-point"
    return least_squares(errors, start, jacobian, method=method, ftol=SQUARES_TOLERANCE, gtol=1e-15).x


def by_leastsq(errors, start, exact):
    return leastsq(errors, start, Dfun=errors.jacobian if exact else None, ftol=SQUARES_TOLERANCE)[0]


def by_slsqp(errors, start, exact):
    """Minimizes a bound z subject to −z ≤ error ≤ z."""
    size = len(errors.time)
    table, gradient = np.ones((2 * size, 6)), np.eye(6)[5]

    def room(x):
        scaled = MINIMAX_SCALE * errors(x)
        return np.concatenate((x[5] - scaled, x[5] + scaled))

    def room_jacobian(x):
        table[size:, :5] = MINIMAX_SCALE * errors.jacobian(x)
        table[:size, :5] = -table[size:, :5]
        return table

    return minimize(
        lambda x: x[5],
        np.append(start, MINIMAX_SCALE * abs(errors(start)).max()),
        jac=lambda x: gradient,
        constraints={"type": "ineq", "fun": room, "jac": room_jacobian if exact else None},
        method="SLSQP",
        options={"ftol": MINIMAX_TOLERANCE, "maxiter": 500},
    ).x[:5]


METHODS = {
    "lm": lambda *given: by_least_squares(*given, "lm"),
    "trf": lambda *given: by_least_squares(*given, "trf"),
    "leastsq": by_leastsq,
    "slsqp": by_slsqp,
}


def fit(request):
    errors, start, method = Errors(request), np.array(request["start"], float), METHODS[request["method"]]

    def run():
        errors.point, errors.evaluations = None, 0
        return {"x": method(errors, start, request["exact"]), "evaluations": errors.evaluations}

    return run


def evaluate(request):
    errors, x = Errors(request), np.array(request["start"], float)
    return lambda: {"errors": errors(x), "jacobian": errors.jacobian(x).ravel()}
