"""Optimization in one call, by SciPy's conventions."""
from __future__ import annotations

import inspect
import math
import sys
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ._calls import Floats, floats, int32
from ._candidates import CandidateList, space_of
from ._constraints import Constraints
from ._optimizer import ExhaustedError, Optimizer
from ._options import ends
from ._variables import Space, Variable

# SciPy passes bounds=None if its caller gave none.
_ABSENT: Any = object()

# The default budget, as in the tool.
_LEAST_BUDGET = 100
_BUDGET_PER_VARIABLE = 20

_BUDGET_NAMES = ("maxfev", "maxfun", "maxiter")

_NOISE_ADVICE = (
    "The values look noisy, so the best of them is partly luck. "
    'To average the noise out, pass noise_variance="estimate".'
)

_MESSAGES = {
    "budget": "The budget is used.",
    "target": "The target is reached.",
    "converged": "Going on is unlikely to gain more than tol.",
    "cancelled": "The callback stopped the search.",
    "exhausted": "Every point has been tried.",
}


class OptimizeResult(dict[str, Any]):
    """Stands in for SciPy's where that has not been imported."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


def minimize(
    fun: Callable[..., Any],
    bounds_or_x0: Any = None,
    args: Any = (),
    *,
    bounds: Any = _ABSENT,
    x0: Any = None,
    budget: int | None = None,
    target: float | None = None,
    tol: float | None = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    **options: Any,
) -> Any:
    """Minimizes fun(x, *args) within bounds: minimize(fun, bounds, ...).

    It is also a method of scipy.optimize.minimize, which passes x0 second and
    the bounds by name. Any exception from your functions comes out as it is.

    Args:
        fun: The objective. It may return NaN where it fails.
        bounds: SciPy's Bounds, or the variables of an Optimizer.
        x0: A point to start from.
        budget: The most evaluations; also maxfev, maxfun or maxiter. By
            default 100, or 20 for each variable if that is more.
        target: Stops at a feasible value this good or, with noise, at an
            estimate that is so by two standard errors.
        tol: Stops once going on is unlikely to gain more than this.
        constraints: As in SciPy. A LinearConstraint holds at every point that
            is suggested, and the others are measured.
        callback: Is given the best point after each evaluation, or a result
            if its parameter is named intermediate_result. It stops the search
            by raising StopIteration, or by returning True.
        options: Those of an Optimizer, such as seed and noise_variance.

    Returns:
        An OptimizeResult with x, fun, standard_error, nfev, nit, success,
        status, message and stop_reason. It is a success if x is feasible and
        the callback did not stop the search. If no point is feasible, x is
        the least violating. With noise, fun is an estimate.
    """
    if bounds is _ABSENT:
        bounds = bounds_or_x0
    elif bounds_or_x0 is not None:
        x0 = bounds_or_x0
    variables = _variables(bounds, x0)
    budget = _budget(budget, options, len(space_of(variables)))
    if tol is not None and not 0 <= tol < math.inf:
        raise ValueError(f"tol must be finite and not negative, not {tol}.")
    search = _Search(
        fun, args if isinstance(args, tuple) else (args,), variables,
        Constraints(constraints), {**_known(options), "budget": budget}, x0,
    )
    stop_reason = _run(search, budget, target, tol, callback)
    if search.looks_noisy:
        warnings.warn(_NOISE_ADVICE, RuntimeWarning, stacklevel=2)
    return search.result(stop_reason)


def _run(
    search: _Search,
    budget: int,
    target: float | None,
    tol: float | None,
    callback: Callable[..., Any] | None,
) -> str:
    """Returns why it stopped."""
    while True:
        if callback is not None and _is_cancelled(callback, search):
            return "cancelled"
        if target is not None and search.has_reached(target):
            return "target"
        if tol is not None and search.has_converged(tol):
            return "converged"
        if search.evaluations >= budget:
            return "budget"
        if not search.step():
            return "exhausted"


class _Search:
    """It makes the first evaluation, whose outputs shape the optimizer."""

    def __init__(
        self,
        fun: Callable[..., Any],
        args: tuple[Any, ...],
        variables: Any,
        constraints: Constraints,
        options: dict[str, Any],
        x0: Any,
    ) -> None:
        self._fun = fun
        self._args = args
        self._constraints = constraints
        self.evaluations = 0
        known = dict(options)
        known["linear_constraints"] = constraints.linear
        self._optimizer = Optimizer(variables, **known)
        if x0 is None:
            self._first = self._optimizer.ask()
        else:
            self._first = _within(space_of(variables), x0)
        outputs = self._evaluate(self._first)
        ranges = constraints.ranges(outputs[1:])
        if ranges:
            self._optimizer = Optimizer(variables, constraints=ranges, **known)
        self._optimizer.tell(self._first, np.concatenate(outputs))

    def step(self) -> bool:
        try:
            point = self._optimizer.ask()
        except ExhaustedError:
            return False
        self._optimizer.tell(point, np.concatenate(self._evaluate(point)))
        return True

    @property
    def looks_noisy(self) -> bool:
        return self._optimizer.looks_noisy

    def has_converged(self, tolerance: float) -> bool:
        return self._optimizer.has_converged(tolerance)

    def has_reached(self, target: float) -> bool:
        return not math.isnan(target) and self._optimizer.has_reached(target)

    def result(self, stop_reason: str | None = None) -> Any:
        best = self._optimizer.best
        nearest = None if best else self._optimizer.least_violating
        x, value = best or (self._first, math.nan)
        if nearest is not None:
            x, value = nearest.point, float(nearest.outputs[0])
        fields = {
            "x": x, "fun": value,
            "standard_error": self._optimizer.standard_error,
            "nfev": self.evaluations, "nit": self.evaluations,
        }
        if stop_reason is not None:
            status = 2 if best is None else int(stop_reason == "cancelled")
            doubt = "" if best else " No evaluation succeeded and is feasible."
            fields.update(
                success=status == 0, status=status, stop_reason=stop_reason,
                message=_MESSAGES[stop_reason] + doubt,
            )
        scipy = sys.modules.get("scipy.optimize")
        return getattr(scipy, "OptimizeResult", OptimizeResult)(fields)

    def _evaluate(self, point: Any) -> list[Floats]:
        value = self._fun(point.copy(), *self._args)
        self.evaluations += 1
        if value is None or np.size(value) != 1:
            raise ValueError(f"fun must return one number, not {value!r}.")
        return [floats(value).ravel(), *self._constraints.measure(point)]


def _variables(bounds: Any, x0: Any) -> Any:
    """As in SciPy, one pair bounds every coordinate of x0."""
    if bounds is None:
        raise ValueError("Every variable needs finite bounds.")
    if isinstance(bounds, (Mapping, CandidateList)):
        return bounds
    if hasattr(bounds, "lb"):
        lower, upper = bounds.lb, bounds.ub
    else:
        bounds = list(bounds)
        if len(bounds) == 2 and all(map(np.isscalar, bounds)):
            bounds = [tuple(bounds)]
        if len(bounds) != 1 or isinstance(bounds[0], Variable):
            return bounds
        lower, upper = ends(bounds).T
    lower, upper, _ = np.broadcast_arrays(
        floats(lower), floats(upper), 0 if x0 is None else x0
    )
    return list(zip(lower, upper))


def _budget(given: int | None, options: dict[str, Any], dimension: int) -> int:
    limits = [given, *(options.pop(name, None) for name in _BUDGET_NAMES)]
    default = max(_LEAST_BUDGET, _BUDGET_PER_VARIABLE * dimension)
    least = min((n for n in limits if n is not None), default=default)
    if not least >= 1 or least != int(least):
        raise ValueError(f"The budget must be a whole number, not {least}.")
    return int32(int(least)).value


def _known(options: dict[str, Any]) -> dict[str, Any]:
    """SciPy passes all that it has, and its methods warn of the rest."""
    names = set(inspect.signature(Optimizer).parameters)
    names -= {"variables", "objectives", "linear_constraints"}
    unused = [
        name for name, value in options.items()
        if name not in names and value is not None and value is not False
    ]
    if unused:
        message = f"regp.minimize does not use {', '.join(unused)}."
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    return {name: options[name] for name in names & set(options)}


def _within(space: Space, x0: Any) -> Any:
    """The start, moved into the bounds with a warning as SciPy moves it."""
    given = space.encode(x0)
    lower = [each.lower for each in space.variables]
    upper = [each.upper for each in space.variables]
    clipped = np.clip(given, lower, upper)
    if not np.array_equal(clipped, given, equal_nan=True):
        message = "x0 is outside the bounds, and is moved onto them."
        warnings.warn(message, RuntimeWarning, stacklevel=4)
    return space.decode(clipped)


def _is_cancelled(callback: Callable[..., Any], search: _Search) -> bool:
    try:
        names = set(inspect.signature(callback).parameters)
    except ValueError:
        names = set()
    result = search.result()
    try:
        if names == {"intermediate_result"}:
            answer = callback(intermediate_result=result)
        else:
            answer = callback(result.x)
    except StopIteration:
        return True
    return answer is True or answer is np.True_
