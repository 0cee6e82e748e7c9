"""Reads constraints as SciPy writes them, without importing it."""
from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._calls import Floats, floats
from ._optimizer import LinearConstraint
from ._options import place_in

# How far a measured equality may be missed, as in SciPy's SLSQP.
EQUALITY_TOLERANCE = 1e-6

_KEEP_FEASIBLE = (
    "keep_feasible cannot be promised for a constraint that is measured. "
    "If it is quick to compute, pass it as admits. Otherwise live=True and a "
    "safe x0 make a breach unlikely."
)


class _Measured(NamedTuple):
    function: Callable[[Any], ArrayLike]
    lower: ArrayLike
    upper: ArrayLike


class Constraints:
    """Dicts, NonlinearConstraint and LinearConstraint, alone or in a list."""

    def __init__(self, given: Any) -> None:
        self.linear: list[LinearConstraint] = []
        self._measured: list[_Measured] = []
        for each in given if isinstance(given, Sequence) else [given]:
            if isinstance(each, Mapping):
                self._measured.append(_from_dict(each))
            elif hasattr(each, "fun"):
                if np.any(getattr(each, "keep_feasible", False)):
                    raise ValueError(_KEEP_FEASIBLE)
                self._measured.append(_Measured(each.fun, each.lb, each.ub))
            elif hasattr(each, "A"):
                self._add_linear(each.A, each.lb, each.ub)
            elif each is not None:
                raise TypeError(f"{each!r} is not a SciPy constraint.")

    def measure(self, point: Any) -> list[Floats]:
        """What each function gives. Each gets its own copy of the point."""
        return [
            floats(each.function(point.copy())).ravel()
            for each in self._measured
        ]

    def ranges(self, results: list[Floats]) -> list[tuple[float, float]]:
        """One for each number. Only results show how many there are."""
        ranges = []
        for each, result in zip(self._measured, results):
            for lower, upper in _ends(each.lower, each.upper, len(result)):
                slack = EQUALITY_TOLERANCE if lower == upper else 0
                ranges.append((lower - slack, upper + slack))
        return ranges

    def _add_linear(self, A: Any, lower: ArrayLike, upper: ArrayLike) -> None:
        rows = np.atleast_2d(A.toarray() if hasattr(A, "toarray") else A)
        for row, ends in zip(rows.tolist(), _ends(lower, upper, len(rows))):
            self.linear.append((row, *ends))


def _from_dict(given: Mapping[str, Any]) -> _Measured:
    is_equality = place_in(("ineq", "eq"), given["type"].lower())

    def function(point: Any) -> Any:
        return given["fun"](point, *given.get("args", ()))

    return _Measured(function, 0, 0 if is_equality else math.inf)


def _ends(
    lower: ArrayLike, upper: ArrayLike, count: int
) -> list[tuple[float, float]]:
    least, greatest = (np.broadcast_to(end, count) for end in (lower, upper))
    return list(zip(least.tolist(), greatest.tolist()))
