import math
import pickle
import subprocess
import sys

import optuna
import pytest
from optuna.trial import TrialState

from regp.optuna import Sampler

optuna.logging.set_verbosity(optuna.logging.ERROR)


def bowl(trial):
    x, y = (trial.suggest_float(name, -5, 5) for name in "xy")
    return (x - 1) ** 2 + (y + 2) ** 2


def run(objective, trials, seed=1, **study):
    study = optuna.create_study(sampler=Sampler(seed=seed), **study)
    study.optimize(objective, n_trials=trials, catch=(ArithmeticError,))
    return study


def test_a_seed_repeats_and_a_bowl_is_solved():
    first, again, other = run(bowl, 30), run(bowl, 30), run(bowl, 30, seed=2)
    points = [[t.params for t in s.trials] for s in (first, again, other)]
    assert points[0] == points[1] != points[2]
    assert first.best_value < 1e-6


def test_it_takes_every_distribution():
    def objective(trial):
        return -sum([
            math.log10(trial.suggest_float("rate", 1e-3, 1e3, log=True)) ** 2,
            abs(trial.suggest_float("gap", 0.1, 1, step=0.15) - 0.7),
            abs(trial.suggest_int("even", 2, 20, step=2) - 6) / 4,
            abs(math.log(trial.suggest_int("size", 1, 999, log=True) / 4)),
            trial.suggest_categorical("kind", [None, True, "a", 2.5]) != "a",
            trial.suggest_float("fixed", 0, 0),
            0 * trial.suggest_categorical("many", range(150)),
        ])

    best = run(objective, 150, direction="maximize").best_params
    assert (best["even"], best["size"], best["kind"]) == (6, 4, "a")
    assert best["gap"] == pytest.approx(0.7)


def test_a_space_may_be_defined_as_the_trial_runs():
    def objective(trial):
        if trial.suggest_categorical("model", ["tree", "net"]) == "tree":
            return 0.5 + trial.suggest_int("depth", 1, 9)
        layers = trial.suggest_int("layers", 1, 3)
        widths = [trial.suggest_float(f"w{i}", 0, 1) for i in range(layers)]
        return abs(layers - 2) / 4 + sum((w - 0.3) ** 2 for w in widths)

    assert run(objective, 80).best_value < 1e-4


def test_a_range_may_depend_on_another_value():
    def objective(trial):
        x = trial.suggest_float("x", 0, 1)
        y = trial.suggest_float("y", 0, x)
        assert y <= x
        return (x - 0.8) ** 2 + (y - 0.6) ** 2

    assert run(objective, 60).best_value < 1e-4


def test_several_objectives_reach_their_front():
    def objective(trial):
        x, y = (trial.suggest_float(name, 0, 1) for name in "xy")
        return x + y, x - y

    study = run(objective, 40, directions=["minimize", "maximize"])
    assert sum(t.params["y"] < 0.01 for t in study.best_trials) >= 20


def test_constraints_are_kept_and_recorded():
    sampler = Sampler(seed=1, constraints_func=lambda t: [t.params["x"]])
    study = optuna.create_study(sampler=sampler)
    study.optimize(bowl, n_trials=40)

    met = [t for t in study.trials if t.system_attrs["constraints"][0] <= 0]
    assert min(t.value for t in met) == pytest.approx(1, abs=1e-3)


def test_an_enqueued_value_is_kept_and_the_rest_suits_it():
    def valley(trial):
        x, y = (trial.suggest_float(name, -5, 5) for name in "xy")
        return (x - y) ** 2 + y**2 / 10

    study = run(valley, 40)
    study.enqueue_trial({"y": 3})
    study.optimize(valley, n_trials=1)

    assert study.trials[-1].params["y"] == 3
    assert study.trials[-1].params["x"] == pytest.approx(3, abs=1)


@pytest.mark.parametrize("error", [ArithmeticError, optuna.TrialPruned])
def test_it_avoids_where_trials_fail_or_are_pruned(error):
    def objective(trial):
        value = bowl(trial)
        if trial.params["x"] > 2:
            trial.report(-100, step=0)
            raise error
        return value

    study = run(objective, 60)
    assert study.best_value < 1e-4
    assert 0 < sum(t.state != TrialState.COMPLETE for t in study.trials) < 20


def test_a_small_space_is_covered_and_then_repeated():
    study = run(lambda trial: trial.suggest_int("n", 1, 6), 9)
    assert {t.value for t in study.trials[:6]} == set(range(1, 7))


@pytest.mark.parametrize("pickled", [False, True])
def test_a_resumed_study_goes_on_from_its_trials(tmp_path, pickled):
    where = {"study_name": "s", "storage": f"sqlite:///{tmp_path}/s.db"}
    sampler = run(bowl, 14, **where).sampler
    copy = pickle.loads(pickle.dumps(sampler))
    sampler = copy if pickled else Sampler(seed=1)

    study = optuna.load_study(sampler=sampler, **where)
    study.optimize(bowl, n_trials=4)

    assert min(t.value for t in study.trials[14:]) < 0.01
    assert len({tuple(t.params.values()) for t in study.trials}) == 18


def test_a_trial_under_way_in_another_worker_is_not_repeated():
    storage = optuna.storages.InMemoryStorage()
    where = {"study_name": "s", "storage": storage}
    run(lambda trial: trial.suggest_int("n", 1, 8), 2, **where)
    workers = [
        optuna.load_study(sampler=Sampler(seed=1), **where) for _ in range(3)
    ]

    for worker in 2 * workers:
        worker.ask().suggest_int("n", 1, 8)

    assert {t.params["n"] for t in workers[0].trials} == set(range(1, 9))


WORKER = """
import sys, optuna, regp.optuna
sampler = regp.optuna.Sampler(seed=1)
study = optuna.load_study(study_name="s", storage=sys.argv[1], sampler=sampler)
study.optimize(
    lambda t: sum((t.suggest_float(n, -5, 5) - 1) ** 2 for n in "xy"), 20)
"""


def test_processes_share_one_database(tmp_path):
    url = f"sqlite:///{tmp_path}/s.db?timeout=600"
    study = optuna.create_study(study_name="s", storage=url)
    command = [sys.executable, "-c", WORKER, url]

    workers = [subprocess.Popen(command) for _ in range(3)]

    assert [worker.wait() for worker in workers] == [0, 0, 0]
    assert [t.state for t in study.trials] == [TrialState.COMPLETE] * 60
    assert study.best_value < 1e-3


def test_threads_share_one_sampler():
    study = optuna.create_study(sampler=Sampler(seed=1))
    study.optimize(bowl, n_trials=60, n_jobs=3)
    assert study.best_value < 1e-3


def test_optuna_stays_optional():
    code = "import sys, regp; sys.exit('optuna' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
