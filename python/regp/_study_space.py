"""The variables of an Optuna study, as far as its trials have shown them."""
from __future__ import annotations

import math
from collections.abc import Iterator

from optuna.distributions import (
    BaseDistribution, CategoricalDistribution, FloatDistribution,
    IntDistribution,
)
from optuna.trial import FrozenTrial

from ._variables import Variable

# The parameters of one trial, in the order of its calls. A choice is a place.
Point = dict[str, float]

_MOST_COORDINATES = 100

# A category with more choices is searched as if they had an order.
_MOST_CHOICES = 32

# So is a parameter with more values than this too fine to decide on another.
_MOST_PARENT_VALUES = 64


class StudySpace:
    """Each parameter spans all the ranges that it was ever given.

    One that some trials lack gets a condition, if an earlier discrete one
    tells those trials from the rest. Otherwise it counts as always there.
    """

    def __init__(self) -> None:
        self.variables: dict[str, Variable] = {}
        self._ranges: dict[str, Variable] = {}
        self._distributions: dict[str, BaseDistribution] = {}
        self._points: list[Point] = []

    def learn(self, trial: FrozenTrial) -> None:
        """Takes in a trial that ran to its end, and so made all its calls."""
        before = dict(self._ranges)
        for name, distribution in trial.distributions.items():
            variable = variable_of(distribution)
            self._ranges[name] = _spanning(before.get(name), variable)
        self._distributions.update(trial.distributions)
        point = point_of(trial)
        self._points.append(point)
        if self._ranges != before or not self._explains(point):
            self.variables = dict(self._conditioned())

    def enqueued(self, trial: FrozenTrial) -> Point:
        """The known parameters whose values a trial was given in advance."""
        fixed = trial.system_attrs.get("fixed_params", {})
        return {
            name: distribution.to_internal_repr(fixed[name])
            for name, distribution in self._distributions.items()
            if name in fixed
        }

    def is_whole(self, point: Point) -> bool:
        """Whether it has each variable that every such trial would have."""
        return all(name in point for name in self.completed(point))

    def completed(self, point: Point) -> Point:
        """Its variables that exist, within their ranges, or in the middle."""
        completed: Point = {}
        for name, variable in self.variables.items():
            if _exists(variable, completed):
                given = point.get(name, middle_of(variable))
                completed[name] = nearest(variable, given)
        return completed

    def _explains(self, point: Point) -> bool:
        return all(
            (name in point) == _exists(variable, point)
            for name, variable in self.variables.items()
        )

    def _conditioned(self) -> Iterator[tuple[str, Variable]]:
        """Those that fit within the limit, in the order first seen."""
        earlier: list[str] = []
        room = _MOST_COORDINATES
        for name, variable in self._ranges.items():
            size = variable.upper + 1 if variable.kind == "category" else 1
            if size <= room:
                room -= int(size)
                yield name, self._with_condition(name, earlier)
                earlier.append(name)

    def _with_condition(self, name: str, earlier: list[str]) -> Variable:
        """A category is the likelier parent, and then the latest."""
        variable = self._ranges[name]
        if all(name in point for point in self._points):
            return variable
        parents = [p for p in reversed(earlier) if _is_coarse(self._ranges[p])]
        parents.sort(key=lambda p: self._ranges[p].kind != "category")
        for parent in parents:
            present: set[float] = set()
            absent: set[float] = set()
            for point in self._points:
                value = point.get(parent, math.inf)
                (present if name in point else absent).add(value)
            if math.inf not in present and present.isdisjoint(absent):
                return variable.when(parent, *sorted(present))
        return variable


def point_of(trial: FrozenTrial) -> Point:
    return {
        name: distribution.to_internal_repr(trial.params[name])
        for name, distribution in trial.distributions.items()
    }


def variable_of(distribution: BaseDistribution) -> Variable:
    if isinstance(distribution, CategoricalDistribution):
        count = len(distribution.choices)
        kind = "category" if count <= _MOST_CHOICES else "integer"
        return Variable(0, count - 1, kind)
    if not isinstance(distribution, (FloatDistribution, IntDistribution)):
        raise TypeError(f"{distribution} is not a distribution of Optuna's.")
    lower, upper, step = distribution.low, distribution.high, distribution.step
    if isinstance(distribution, IntDistribution) and step == 1:
        kind = "log_integer" if distribution.log else "integer"
        return Variable(lower, upper, kind)
    if step is not None:
        return Variable.in_steps(lower, upper, step)
    return Variable(lower, upper, "log" if distribution.log else "continuous")


def middle_of(variable: Variable) -> float:
    if variable.kind.startswith("log"):
        return math.sqrt(variable.lower) * math.sqrt(variable.upper)
    return variable.lower / 2 + variable.upper / 2


def nearest(variable: Variable, number: float) -> float:
    """The variable's value that is nearest to a number."""
    step = _step_of(variable)
    steps = (number - variable.lower) / step if step else 0
    if step and not math.isclose(steps, round(steps), abs_tol=1e-9):
        number = variable.lower + step * round(steps)
    return min(max(number, variable.lower), variable.upper)


def _step_of(variable: Variable) -> float | None:
    is_whole = variable.kind in ("integer", "log_integer", "category")
    return 1 if is_whole else variable.step


def _is_coarse(variable: Variable) -> bool:
    """Whether it has a few values, which are whole and so compare exactly."""
    step = _step_of(variable)
    if step is None or step % 1 or variable.lower % 1:
        return False
    return (variable.upper - variable.lower) / step < _MOST_PARENT_VALUES


def _exists(variable: Variable, point: Point) -> bool:
    if variable.parent is None:
        return True
    return point.get(str(variable.parent)) in variable.parent_values


def _spanning(known: Variable | None, new: Variable) -> Variable:
    """Where their steps do not agree, it may take any value."""
    if known is None or known == new:
        return new
    lower, upper = min(known.lower, new.lower), max(known.upper, new.upper)
    if known.kind == new.kind and new.step is None:
        return Variable(lower, upper, new.kind)
    if (known.step, known.lower) == (new.step, new.lower) and new.step:
        return Variable.in_steps(lower, upper, new.step)
    return Variable(lower, upper)
