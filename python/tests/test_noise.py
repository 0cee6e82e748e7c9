import numpy as np
import pytest
from scipy.optimize import minimize
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import Matern

import regp

SQUARE = [(0, 1), (0, 1)]


def bowl(x):
    return (x[0] - 0.3) ** 2 + 2 * (x[1] - 0.6) ** 2


def noisy(sd):
    random = np.random.default_rng(0)
    return lambda x: bowl(x) + sd * random.normal()


def test_scipy_s_tol_stops_the_search():
    result = minimize(
        bowl, [0.9, 0.9], method=regp.minimize, bounds=SQUARE, tol=1e-6,
        options={"maxfev": 500},
    )
    assert result.success and result.stop_reason == "converged"
    assert result.fun < 1e-6 and result.nfev < 100
    with pytest.raises(ValueError, match="tol must be"):
        regp.minimize(bowl, SQUARE, tol=-1)


def test_undeclared_noise_gets_advice():
    with pytest.warns(RuntimeWarning, match='noise_variance="estimate"'):
        assert regp.minimize(noisy(0.1), SQUARE).standard_error == 0


def test_a_target_is_judged_on_the_estimate():
    def run(target):
        return regp.minimize(
            noisy(0.1), SQUARE, budget=300, target=target, noise_variance=0.01
        )

    missed = run(-0.1)
    assert missed.stop_reason == "budget"
    assert abs(missed.fun - bowl(missed.x)) < 4 * missed.standard_error < 0.2
    assert run(0.15).stop_reason == "target"


def test_variances_declare_noise():
    measure = noisy(0.02)
    runs = [regp.Optimizer(SQUARE, seed=seed) for seed in range(7)]
    for optimizer in 300 * runs:
        x = optimizer.ask()
        optimizer.tell(x, measure(x), 0.02**2)
    assert np.median([bowl(run.best.point) for run in runs]) < 0.001
    assert 0 < np.median([run.standard_error for run in runs]) < 0.01
    assert sum(run.has_converged(0.1) for run in runs) > 3
    assert not optimizer.has_converged(1e-6) and not optimizer.looks_noisy
    assert list(optimizer.variances) == [0.02**2] * 300
    with pytest.raises(ValueError, match="2 variance"):
        optimizer.tell(x, 0, [1, 1])


def test_a_model_with_variances_agrees_with_scikit_learn():
    random = np.random.default_rng(0)
    x = random.random((80, 1))
    variances = random.choice([1e-4, 1], len(x))
    y = np.sin(6 * x[:, 0]) + np.sqrt(variances) * random.normal(size=len(x))
    peer = GaussianProcessRegressor(1.0 * Matern(nu=2.5), alpha=variances)
    model = regp.Model(regression=True).fit(x, y, variances)
    assert model.predict(x) == pytest.approx(
        peer.fit(x, y).predict(x), abs=0.02
    )
