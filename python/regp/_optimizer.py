"""The ask/tell loop."""
from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._admits import Admits
from ._calls import Floats, Handle, call, floats, int32
from ._candidates import CandidateList, space_of
from ._options import Range, ends, options
from ._variables import Variables

# Coefficients, in order or by name, and the two ends of their sum's range.
LinearConstraint = tuple[
    Sequence[float] | Mapping[str, float], float | None, float | None
]

_OUTCOME_EXHAUSTED = 0


class _Field(IntEnum):
    """Some REGP_DESIGN_ and REGP_STEP_ values."""

    COUNT = 1
    POINTS = 2
    VALUES = 3
    PENDING = 4
    OUTPUT_COUNT = 9
    OBJECTIVES = 10
    FRONT = 11
    LEAST_VIOLATING = 12
    VARIANCES = 13
    STANDARD_ERROR = 14
    FRONT_VALUES = 15
    LOOKS_NOISY = 16
    IS_RETREAT = 111


class ExhaustedError(RuntimeError):
    """Every point of the space has been told, or is pending."""


class Best(NamedTuple):
    point: Any
    value: float


class Observation(NamedTuple):
    point: Any
    outputs: Floats


class Optimizer:
    """Suggests points, and learns from their results.

    It can be pickled. One thread at a time may use it.

    Args:
        variables: A Variable or a (lower, upper) pair for each input. With a
            list, points are arrays; with a dict, they are dicts. Or a
            CandidateList.
        maximize: Whether greater values are better.
        objectives: "minimize" or "maximize", for each of up to four.
        constraints: The (lower, upper) range of each further output. None is
            an open end.
        linear_constraints: (coefficients, lower, upper) triples that every
            suggestion meets.
        admits: Says whether a point may be suggested. It must be quick.
        noise_variance: That of the values, or "estimate".
        budget: The evaluations planned in all. It is a hint, not a limit.
        seed: The same seed and results give the same suggestions.
        data_bounds: The range of each variable in the points that you will
            tell, if earlier data lie beyond its bounds.
        max_moves: The most by which each variable may differ from the last
            point. None, or no entry in a dict, is no limit.
        live: Whether every suggestion is run on a working plant. The run
            starts from a point that you tell, and constraints are safety
            limits.
        risk: The accepted chance that a live step breaks a limit. It is a
            model's estimate, and replaces no interlock.

    The other arguments are those of the manual's table of settings.
    """

    def __init__(
        self,
        variables: Variables | CandidateList,
        *,
        maximize: bool = False,
        objectives: Sequence[str] | None = None,
        constraints: Sequence[Range] = (),
        linear_constraints: Iterable[LinearConstraint] = (),
        admits: Callable[[Any], bool] | None = None,
        noise_variance: float | str = 0.0,
        budget: int | None = None,
        seed: int = 0,
        data_bounds: Sequence[Range] | Mapping[str, Range] | None = None,
        strategy: str = "auto",
        initial_points: int | None = None,
        capacity: int | None = None,
        forgetting: str = "nothing",
        range_of_interest: Range | None = None,
        nu: float | str | None = None,
        max_moves: Sequence[float | None] | Mapping[str, float] | None = None,
        live: bool = False,
        risk: float | None = None,
    ) -> None:
        if maximize and objectives is not None:
            raise ValueError("Give maximize or objectives, not both.")
        self._space = space_of(variables)
        settings = options(
            maximize=maximize, objectives=objectives, constraints=constraints,
            noise_variance=noise_variance, budget=budget, seed=seed,
            data_bounds=self._data_bounds(data_bounds), strategy=strategy,
            initial_points=initial_points, capacity=capacity,
            forgetting=forgetting, range_of_interest=range_of_interest, nu=nu,
            live=live, risk=risk,
        )
        self._candidates = None
        if isinstance(variables, CandidateList):
            self._candidates = variables
            variables._restrict(settings)
        if max_moves is not None:
            moves = self._space.in_order(max_moves, default=math.inf)
            for place, move in enumerate(moves):
                largest = math.inf if move is None else float(move)
                call("options_set_max_move", settings, place, largest)
        for coefficients, lower, upper in linear_constraints:
            weights = floats(self._space.in_order(coefficients, default=0))
            call(
                "options_add_linear_constraint", settings, weights,
                len(weights), *ends([(lower, upper)])[0],
            )
        self._set_admits(admits, settings)
        with self._raising_callback_errors():
            self._handle = self._space.start(settings)

    def ask(
        self, *, time: float | None = None, evaluations: int | None = None
    ) -> Any:
        """Suggests a point, which is pending until it is told or abandoned.

        The step may be limited to a time in seconds, or to a number of
        likelihood evaluations. It raises ExhaustedError if no point is left.
        """
        seconds = math.nan if time is None else float(time)
        self._call("design_set_limits", seconds, int32(evaluations or 0))
        point = np.empty(len(self._space))
        outcome = np.zeros(1, dtype=np.int32)
        self._call("design_ask", point, len(point), outcome)
        if outcome[0] == _OUTCOME_EXHAUSTED:
            raise ExhaustedError(ExhaustedError.__doc__)
        return self._space.decode(point)

    def measure_least_step(self) -> float:
        """The seconds that an ask and a tell take with no time at all.

        No shorter `time` can hold. It rehearses some hundreds of steps on
        made-up outputs, and leaves the run as it is.
        """
        seconds = np.zeros(1)
        self._call("design_measure_least_step", seconds)
        return float(seconds[0])

    def tell(
        self, point: Any, outputs: ArrayLike,
        variances: ArrayLike | None = None,
    ) -> None:
        """Records a value, or the objectives and the constrained quantities.

        The point need not have been asked for. NaN records a failure. Each
        output may come with the variance of its noise, by which it is
        weighed, or with NaN if that is unknown. A positive one declares noise.
        """
        if outputs is None:
            raise TypeError("The result is None. A failure is told as NaN.")
        x = self._space.encode(point)
        values = floats(outputs)
        if variances is None:
            self._call("design_tell_outputs", x, len(x), values, values.size)
            return
        noise = floats(variances)
        if noise.size != values.size:
            raise ValueError(
                f"There are {values.size} output(s) and {noise.size} "
                "variance(s): give NaN for one that is unknown."
            )
        self._call("design_tell_noisy", x, len(x), values, noise, values.size)

    def hold(self, variable: int | str, value: Any) -> None:
        """Holds a variable at a value that you do not choose, such as a load.

        Suggestions and the best point then have that value, and all earlier
        results still inform them. None or NaN releases it.
        """
        place = self._space.place_of(variable)
        releases = value is None or value != value
        number = math.nan if releases else self._space.encode_one(place, value)
        self._call("design_hold", place, float(number))

    def add_pending(self, point: Any) -> None:
        """Records a point that is under way, though it was not asked for."""
        x = self._space.encode(point)
        self._call("design_add_pending", x, len(x))

    def abandon(self, point: Any) -> None:
        """Forgets a pending point that will not be evaluated."""
        x = self._space.encode(point)
        self._call("design_abandon", x, len(x))

    def withdraw(self, index: int) -> None:
        """Takes back an observation, by its place among them from 0."""
        self._call("design_withdraw", int32(index).value)

    @property
    def candidates(self) -> CandidateList | None:
        """The list that it keeps to, with its names, if there is one."""
        return self._candidates

    @property
    def count(self) -> int:
        """The number of observations, failures included."""
        return int(self._handle.get(_Field.COUNT)[0])

    @property
    def points(self) -> list[Any]:
        return self._space.decode_all(self._handle.get(_Field.POINTS))

    @property
    def values(self) -> Floats:
        """A value for each observation, or a row if there are more outputs."""
        rows = self._outputs()
        return rows[:, 0] if rows.shape[1] == 1 else rows

    @property
    def variances(self) -> Floats:
        """The variance that was told with each of the values, or NaN."""
        return self._handle.get(_Field.VARIANCES).reshape(self.values.shape)

    @property
    def pending(self) -> list[Any]:
        return self._space.decode_all(self._handle.get(_Field.PENDING))

    @property
    def best(self) -> Best | None:
        """The best feasible point or, with noise, the one that models favour.

        It is None if none is feasible. With several objectives, read front.
        """
        is_single = len(self._handle.get(_Field.OBJECTIVES)) == 1
        if is_single and math.isnan(self.standard_error):
            return None
        point = np.empty(len(self._space))
        value = np.empty(1)
        self._call("optimizer_best", point, len(point), value)
        return Best(self._space.decode(point), float(value[0]))

    @property
    def standard_error(self) -> float:
        """That of the best value, which is an estimate if there is noise."""
        with self._raising_callback_errors():
            return float(self._handle.get(_Field.STANDARD_ERROR)[0])

    @property
    def looks_noisy(self) -> bool:
        """Whether no noise is declared, and the values seem to have some."""
        with self._raising_callback_errors():
            return bool(self._handle.get(_Field.LOOKS_NOISY)[0])

    @property
    def is_retreat(self) -> bool:
        """Whether a live run chose the last point for its safety alone."""
        return bool(self._handle.get(_Field.IS_RETREAT)[0])

    def has_reached(self, target: float) -> bool:
        """Whether the best value or, with noise, its estimate is this good."""
        answer = np.zeros(1, dtype=np.int32)
        self._call("optimizer_has_reached", float(target), answer)
        return bool(answer[0])

    def has_converged(self, tolerance: float) -> bool:
        """Whether going on is unlikely to gain more than a tolerance."""
        answer = np.zeros(1, dtype=np.int32)
        self._call("optimizer_has_converged", float(tolerance), answer)
        return bool(answer[0])

    @property
    def front(self) -> list[Observation]:
        """The feasible observations that no other beats in every objective.

        With several objectives and noise it goes by their estimates.
        """
        return self._observations(self._handle.get(_Field.FRONT))

    @property
    def front_values(self) -> Floats:
        """The objectives by which each of the front is there, as rows."""
        width = len(self._handle.get(_Field.OBJECTIVES))
        return self._handle.get(_Field.FRONT_VALUES).reshape(-1, width)

    @property
    def least_violating(self) -> Observation | None:
        """The observation that breaks the constraints least, if any."""
        places = self._handle.get(_Field.LEAST_VIOLATING)
        return None if places[0] < 0 else self._observations(places)[0]

    def hypervolume(self, reference: ArrayLike) -> float:
        """The volume between the front and the worst values that count."""
        worst = floats(reference)
        volume = np.empty(1)
        self._call("optimizer_hypervolume", worst, worst.size, volume)
        return float(volume[0])

    def predict(
        self, points: Iterable[Any], return_std: bool = False
    ) -> Floats | tuple[Floats, Floats]:
        """The first objective's mean at each point, and its deviation."""
        rows = floats([self._space.encode(point) for point in points])
        mean, sd = self._handle.predict(rows.reshape(-1, len(self._space)))
        return (mean, sd) if return_std else mean

    def is_only_bound(self, mean: ArrayLike) -> NDArray[np.bool_]:
        """As Model.is_only_bound, for means of the last prediction."""
        return self._handle.is_only_bound(mean)

    def __getstate__(self) -> dict[str, Any]:
        return {
            "space": self._space,
            "candidates": self._candidates,
            "admits": self._admits.function if self._admits else None,
            "snapshot": self._handle.to_bytes(),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._space = state["space"]
        self._candidates = state.get("candidates")
        callbacks = options()
        self._set_admits(state["admits"], callbacks)
        snapshot = state["snapshot"]
        with self._raising_callback_errors():
            self._handle = Handle(
                "design", "design_from_bytes", callbacks, snapshot,
                len(snapshot),
            )

    def _data_bounds(self, given: object) -> list[Range] | None:
        """A variable that a dict leaves out keeps its own bounds."""
        if given is None:
            return None
        ranges = self._space.in_order(given, default=())
        return [
            pair if len(pair) else (variable.lower, variable.upper)
            for pair, variable in zip(ranges, self._space.variables)
        ]

    def _set_admits(
        self, function: Callable[[Any], bool] | None, settings: Handle
    ) -> None:
        self._admits = None
        if function is not None:
            self._admits = Admits(function, self._space)
            call("options_set_admits", settings, self._admits.pointer, None)

    def _call(self, name: str, *arguments: object) -> None:
        with self._raising_callback_errors():
            call(name, self._handle, *arguments)

    @contextmanager
    def _raising_callback_errors(self) -> Iterator[None]:
        try:
            yield
        except RuntimeError:
            if self._admits is None or not self._admits.errors:
                raise
        if self._admits is not None and self._admits.errors:
            error = self._admits.errors[0]
            self._admits.errors.clear()
            raise error

    def _outputs(self) -> Floats:
        width = int(self._handle.get(_Field.OUTPUT_COUNT)[0])
        return self._handle.get(_Field.VALUES).reshape(-1, width)

    def _observations(self, places: Floats) -> list[Observation]:
        points = self._handle.get(_Field.POINTS).reshape(-1, len(self._space))
        outputs = self._outputs()
        return [
            Observation(self._space.decode(points[place]), outputs[place])
            for place in places.astype(int)
        ]
