"""An Optimizer that keeps up with the trials of an Optuna study."""
from __future__ import annotations

import contextlib
import math
from collections.abc import Sequence

from optuna.study import Study, StudyDirection
from optuna.trial import FrozenTrial, TrialState

from ._optimizer import ExhaustedError, Optimizer
from ._study_space import Point, StudySpace, nearest, point_of

# Where Optuna's own samplers keep them, and its best_trial looks.
CONSTRAINTS = "constraints"

# The library's limit. A longer study forgets its least useful trials.
_CAPACITY = 10_000


class StudySearch:
    """The storage is all that workers share, so each reads it at every ask.

    Where the trials show another space, it starts anew from them all.
    """

    def __init__(self, seed: int, noise_variance: float | str) -> None:
        self._seed = seed
        self._noise_variance = noise_variance
        self._space = StudySpace()
        self._constraints = 0
        self._finished: dict[int, FrozenTrial] = {}
        self._optimizer: Optimizer | None = None
        self._pending: dict[int, Point] = {}

    def ask(self, study: Study, trial: FrozenTrial) -> Point:
        """A point for a trial. It lacks what no finished trial has shown."""
        # Under Hyperband, get_trials would show only this trial's bracket.
        trials = study._storage.get_all_trials(study._study_id, deepcopy=False)
        unseen = [t for t in trials if t.number not in self._finished]
        news = [t for t in unseen if t.state.is_finished()]
        self._finished.update((t.number, t) for t in news)
        if self._learn_space(news):
            self._start(study, trial.number)
            news = list(self._finished.values())
        if self._optimizer is None:
            return {}
        for other in news:
            self._tell(self._optimizer, study, other)
        for other in unseen:
            if other.state == TrialState.RUNNING:
                self._note_running(self._optimizer, other)
        return self._suggest(self._optimizer, trial)

    def _learn_space(self, news: Sequence[FrozenTrial]) -> bool:
        """Returns whether it has changed."""
        before = self._space.variables, self._constraints
        for trial in news:
            if trial.state != TrialState.FAIL:
                self._space.learn(trial)
                count = len(trial.system_attrs.get(CONSTRAINTS) or ())
                self._constraints = max(self._constraints, count)
        changed = before != (self._space.variables, self._constraints)
        return changed and bool(self._space.variables)

    def _start(self, study: Study, number: int) -> None:
        """Workers may share a seed, but never the number of a trial."""
        self._optimizer = Optimizer(
            self._space.variables,
            objectives=[each.name.lower() for each in study.directions],
            constraints=[(None, 0)] * self._constraints,
            noise_variance=self._noise_variance,
            seed=hash((self._seed, number)),
            capacity=_CAPACITY,
            forgetting="least_useful",
        )
        self._pending.clear()

    def _tell(
        self, optimizer: Optimizer, study: Study, trial: FrozenTrial
    ) -> None:
        """A trial that failed before all its calls says nothing of a point."""
        given = point_of(trial)
        point = self._space.completed(given)
        counts = trial.state != TrialState.FAIL or self._space.is_whole(given)
        asked = self._pending.pop(trial.number, None)
        if asked is not None and (asked != point or not counts):
            optimizer.abandon(asked)
        if counts:
            limits = list(trial.system_attrs.get(CONSTRAINTS) or ())
            limits += [math.nan] * (self._constraints - len(limits))
            optimizer.tell(point, [*self._values(study, trial), *limits])

    def _values(self, study: Study, trial: FrozenTrial) -> Sequence[float]:
        if trial.state == TrialState.COMPLETE:
            return list(trial.values)
        if trial.state == TrialState.PRUNED and trial.last_step is not None:
            last = trial.intermediate_values[trial.last_step]
            return [self._discounted(study, last)]
        return [math.nan] * len(study.directions)

    def _discounted(self, study: Study, last: float) -> float:
        """A pruned trial counts as no better than any complete one."""
        values = [
            t.values[0] for t in self._finished.values()
            if t.state == TrialState.COMPLETE
        ]
        worse = max if study.direction == StudyDirection.MINIMIZE else min
        return float(worse([last, *values]))

    def _note_running(self, optimizer: Optimizer, trial: FrozenTrial) -> None:
        given = point_of(trial)
        if trial.number not in self._pending and self._space.is_whole(given):
            self._pending[trial.number] = self._space.completed(given)
            optimizer.add_pending(self._pending[trial.number])

    def _suggest(self, optimizer: Optimizer, trial: FrozenTrial) -> Point:
        """What the trial has so far, or was enqueued with, is held."""
        given = self._space.enqueued(trial) | point_of(trial)
        for name, variable in self._space.variables.items():
            value = nearest(variable, given[name]) if name in given else None
            optimizer.hold(name, value)
        if trial.number in self._pending:
            optimizer.abandon(self._pending.pop(trial.number))
        with contextlib.suppress(ExhaustedError):
            self._pending[trial.number] = optimizer.ask()
        return self._pending.get(trial.number, {})
