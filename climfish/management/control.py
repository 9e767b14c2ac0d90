"""The best paths of effort for one case of the bio-economic model.

The logarithm of each year's stock is an unknown beside the efforts, tied to them by one equation a
year. So the gradients are exact and simple, and no trial step can drive the stock negative.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, lsq_linear, minimize

from climfish.management.economy import Access, EconomicCase, UnsolvedError

OPTIMALITY_TOLERANCE = 1e-4
FEASIBILITY_TOLERANCE = 1e-8
ON_BOUND = 1e-8
MOST_ITERATIONS = 400
LEAST_STOCK = 1e-7  # Stands for none, which has no logarithm.
STARTS = (0.125, 0.4, 0)  # Steady shares to start from, as parts of the growth rate.


class EffortPlan(NamedTuple):
    """Paths over the years, in the units of `EconomicCase`."""

    stock: np.ndarray  # from the first year to the one after the last
    share: np.ndarray
    root: np.ndarray
    shadow_price: np.ndarray  # discounted SEK for one more initial stock at the year's end
    residual: float


class Programme:
    """A case as a problem of minimisation. The unknowns are (ln next stock, share, root)."""

    def __init__(self, case: EconomicCase, access: Access) -> None:
        self.case, self.years = case, case.discount.size
        self.fishing = np.array([access != "recreation", access != "subsistence"])
        # Brings the gradients to about one, which the solver's first step and tolerance assume.
        self.scale = float(self.fishing @ [case.revenue, case.enjoyment]) or 1.0
        low, high = np.zeros((3, self.years)), np.full((3, self.years), np.inf)
        low[0] = np.log(LEAST_STOCK)
        low[0, -1] = np.log(max(case.final_stock, LEAST_STOCK))
        high[0] = np.log(max(1.0, case.capacity) * (1 + case.growth_rate))
        high[1:] = self.fishing[:, None] * (1 + case.growth_rate)
        self.bounds = Bounds(low.ravel(), high.ravel())

    def paths(self, unknowns: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The stock at the start of each year and after the last, and the two controls."""
        after, share, root = unknowns.reshape(3, -1)
        return np.append(1.0, np.exp(after)), share, root

    def loss(self, unknowns: np.ndarray) -> float:
        return -self.case.benefits(*self.paths(unknowns)).sum() / self.scale

    def gradient(self, unknowns: np.ndarray) -> np.ndarray:
        case, (stock, share, _) = self.case, self.paths(unknowns)
        by_stock = np.append((case.discount * case.revenue * share * stock[:-1])[1:], 0.0)
        by_share = case.discount * (case.revenue * stock[:-1] - 2 * case.cost * share)
        return -np.concatenate([by_stock, by_share, case.discount * case.enjoyment]) / self.scale

    def imbalance(self, unknowns: np.ndarray) -> np.ndarray:
        """The factor that growth and fishing give each year, less the stock's own change."""
        stock, share, root = self.paths(unknowns)
        return self.case.growth(stock[:-1]) - share - root**2 - stock[1:] / stock[:-1]

    def jacobian(self, unknowns: np.ndarray) -> np.ndarray:
        stock, _, root = self.paths(unknowns)
        change = stock[1:] / stock[:-1]
        crowding = self.case.growth_rate * stock[:-1] / self.case.capacity
        by_stock = np.diag((change - crowding)[1:], -1) - np.diag(change)
        return np.hstack([by_stock, -np.eye(self.years), np.diag(-2 * root)])

    def steady_effort(self, share: float) -> np.ndarray:
        """The unknowns if those who may fish each take this share of the stock every year."""
        taken, stock = share * self.fishing, [1.0]
        for _ in range(self.years):
            stock.append(max(LEAST_STOCK, stock[-1] * (self.case.growth(stock[-1]) - taken.sum())))
        return np.append(np.log(stock[1:]), np.repeat([taken[0], np.sqrt(taken[1])], self.years))

    def multipliers(self, unknowns: np.ndarray) -> tuple[np.ndarray, float]:
        """The multipliers that come nearest to the Karush-Kuhn-Tucker conditions, and how near.

        They are fitted afresh, so the check does not rest on the solver's own report.
        """
        pushes = np.eye(unknowns.size)
        at_low = pushes[:, unknowns <= self.bounds.lb + ON_BOUND]
        at_high = -pushes[:, unknowns >= self.bounds.ub - ON_BOUND]
        normals = np.hstack([self.jacobian(unknowns).T, at_low, at_high])
        least = np.where(np.arange(normals.shape[1]) < self.years, -np.inf, 0)
        fit = lsq_linear(normals, self.gradient(unknowns), (least, np.inf), method="bvls")
        return fit.x[: self.years] * self.scale, float(np.abs(fit.fun).max())


def solve(case: EconomicCase, access: Access) -> EffortPlan:
    """The best of the optima that several starts lead to, since the problem is not convex."""
    programme = Programme(case, access)
    optima, failures = [], []
    for start in STARTS:
        try:
            optima.append(_descend(programme, programme.steady_effort(start * case.growth_rate)))
        except UnsolvedError as failure:
            failures.append(failure)
    if not optima:
        raise UnsolvedError(_obstacle(programme) or failures[0])
    return max(optima, key=lambda best: case.benefits(best.stock, best.share, best.root).sum())


def _descend(programme: Programme, start: np.ndarray) -> EffortPlan:
    """The optimum that one start leads to, checked against the conditions that it must meet."""
    found = minimize(
        programme.loss,
        np.clip(start, programme.bounds.lb, programme.bounds.ub),
        jac=programme.gradient,
        method="SLSQP",
        bounds=programme.bounds,
        constraints={"type": "eq", "fun": programme.imbalance, "jac": programme.jacobian},
        options={"ftol": 1e-10, "maxiter": MOST_ITERATIONS},
    )
    if not np.abs(programme.imbalance(found.x)).max() < FEASIBILITY_TOLERANCE:
        raise UnsolvedError(f"the path found breaks the stock's equation ({found.message})")
    multipliers, residual = programme.multipliers(found.x)
    if not residual < OPTIMALITY_TOLERANCE:
        raise UnsolvedError(
            f"the path found misses the optimality conditions by {residual:.1g} ({found.message})"
        )
    stock, share, root = programme.paths(found.x)
    return EffortPlan(stock, share, root, multipliers / stock[:-1], residual)


def _obstacle(programme: Programme) -> str:
    """What would keep any solver from an answer, if there is such a thing."""
    unfished, _, _ = programme.paths(programme.steady_effort(0))
    if programme.case.growth(unfished[0]) <= 0:
        return "the stock starts so far above the capacity that it dies out even without fishing"
    if unfished[-1] < programme.case.final_stock:
        return "the stock cannot reach final_stock even without fishing"
    return ""
