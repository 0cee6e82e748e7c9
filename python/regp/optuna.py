"""A sampler for Optuna, which must be installed for this module alone."""
from __future__ import annotations

import math
import os
import secrets
import threading
from collections.abc import Callable, Sequence
from typing import Any

from optuna.distributions import BaseDistribution
from optuna.samplers import BaseSampler, RandomSampler
from optuna.study import Study
from optuna.trial import FrozenTrial, TrialState

from ._study_search import CONSTRAINTS, StudySearch
from ._study_space import Point, middle_of, nearest, variable_of

__all__ = ["Sampler"]

_SEEDS = 2**32


class Sampler(BaseSampler):
    """Lets ReGP choose the trials: create_study(sampler=Sampler(seed=1)).

    Args:
        seed: The same seed and results give the same trials, in one worker.
        constraints_func: Returns a finished trial's constraints, which are
            met where they are at most zero.
        noise_variance: That of the values, or "estimate".
    """

    def __init__(
        self,
        *,
        seed: int | None = None,
        constraints_func: (
            Callable[[FrozenTrial], Sequence[float]] | None
        ) = None,
        noise_variance: float | str = 0.0,
    ) -> None:
        self._seed = secrets.randbelow(_SEEDS) if seed is None else seed
        self._constraints_func = constraints_func
        self._noise_variance = noise_variance
        self._start()

    def infer_relative_search_space(
        self, study: Study, trial: FrozenTrial
    ) -> dict[str, BaseDistribution]:
        """None, since only a trial's own calls show what it needs."""
        return {}

    def sample_relative(
        self,
        study: Study,
        trial: FrozenTrial,
        search_space: dict[str, BaseDistribution],
    ) -> dict[str, Any]:
        return {}

    def sample_independent(
        self,
        study: Study,
        trial: FrozenTrial,
        param_name: str,
        param_distribution: BaseDistribution,
    ) -> Any:
        """One value of the point that was chosen at the trial's first call.

        A parameter that is new is random, but in the middle in trial 0.
        """
        variable = variable_of(param_distribution)
        number = self._point_for(study, trial).get(param_name)
        if number is None and trial.number == 0:
            number = middle_of(variable)
        if number is None:
            seed = hash((self._seed, trial.number, len(trial.params)))
            return RandomSampler(seed % _SEEDS).sample_independent(
                study, trial, param_name, param_distribution
            )
        return param_distribution.to_external_repr(nearest(variable, number))

    def after_trial(
        self,
        study: Study,
        trial: FrozenTrial,
        state: TrialState,
        values: Sequence[float] | None,
    ) -> None:
        self._points.pop(trial.number, None)
        if self._constraints_func is None or state == TrialState.FAIL:
            return
        limits = [float(value) for value in self._constraints_func(trial)]
        if any(map(math.isnan, limits)):
            raise ValueError(f"A constraint is NaN: {limits}.")
        study._storage.set_trial_system_attr(
            trial._trial_id, CONSTRAINTS, limits
        )

    def reseed_rng(self) -> None:
        """Trials differ by their numbers, so threads need no other seed."""

    def __getstate__(self) -> dict[str, Any]:
        """All that it has learnt comes back from the study's trials."""
        kept = ("_seed", "_constraints_func", "_noise_variance")
        return {name: getattr(self, name) for name in kept}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._start()

    def _start(self) -> None:
        self._lock = threading.Lock()
        self._owner: object = None
        self._search = StudySearch(self._seed, self._noise_variance)
        self._points: dict[int, Point] = {}

    def _point_for(self, study: Study, trial: FrozenTrial) -> Point:
        """In another study, or in a forked process, it starts anew."""
        with self._lock:
            owner = (study._storage, study.study_name, os.getpid())
            if owner != self._owner:
                self._owner = owner
                self._search = StudySearch(self._seed, self._noise_variance)
                self._points = {}
            if trial.number not in self._points:
                self._points[trial.number] = self._search.ask(study, trial)
            return self._points[trial.number]
