import pickle

import numpy as np
import pandas as pd
import pytest
from sklearn.exceptions import NotFittedError
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import Matern, WhiteKernel
from sklearn.metrics import r2_score
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

import regp

RANDOM = np.random.default_rng(0)
X = RANDOM.random((120, 2))
Y = np.sin(6 * X[:, 0]) + X[:, 1] + 0.1 * RANDOM.normal(size=len(X))


def test_a_regression_agrees_with_scikit_learn():
    kernel = 1.0 * Matern([1, 1], nu=2.5) + WhiteKernel(0.1)
    peer = GaussianProcessRegressor(kernel, normalize_y=True).fit(X, Y)
    model = regp.Model(regression=True).fit(np.asfortranarray(X), list(Y))
    points = RANDOM.random((50, 2))
    mean, sd = model.predict(points, return_std=True)
    expected_mean, expected_sd = peer.predict(points, return_std=True)
    assert mean == pytest.approx(expected_mean, abs=0.01)
    measurement_sd = np.sqrt(sd**2 + model.noise_variance_)
    assert measurement_sd == pytest.approx(expected_sd, rel=0.02)


def test_it_works_in_a_pipeline_under_cross_validation():
    pipeline = make_pipeline(StandardScaler(), regp.Model())
    pipeline.set_params(model__regression=True)
    assert cross_val_score(pipeline, X, Y).min() > 0.9


@pytest.mark.parametrize("sign", [1, -1])
def test_the_worst_values_are_only_bounds(sign):
    x = np.arange(8).reshape(-1, 1)
    y = sign * np.array([3, 1, 0, 1, 4, 90, 7e3, 5e6])
    model = regp.Model(maximize=sign < 0).fit(x, y)
    mean = model.predict(x)
    assert mean[2] == pytest.approx(0, abs=1e-6)
    assert list(model.is_only_bound(mean)[[2, 7]]) == [False, True]


def test_a_pickle_and_a_file_predict_alike(tmp_path):
    model = regp.Model(regression=True).fit(X, Y)
    model.save(tmp_path / "é.json")
    loaded = regp.Model.load(tmp_path / "é.json")
    for copy in (loaded, pickle.loads(pickle.dumps(model))):
        assert copy.predict(X) == pytest.approx(model.predict(X), rel=1e-9)
    with pytest.raises(OSError):
        regp.Model.load(tmp_path / "missing.json")


@pytest.mark.parametrize("cause, call", [
    ("not fitted", lambda: regp.Model().predict(X)),
    ("reshape", lambda: regp.Model().fit(Y, Y)),
    ("120 rows", lambda: regp.Model().fit(X, Y[1:])),
    ("NaN", lambda: regp.Model().fit(X, Y * np.nan)),
    ("2 variables", lambda: regp.Model().fit(X, Y).predict([[1, 2, 3]])),
])
def test_bad_input_names_its_cause(cause, call):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.filterwarnings("ignore")
def test_it_passes_scikit_learns_checks():
    check_estimator(regp.Model())


def test_it_is_not_fitted_as_scikit_learn_says_it():
    with pytest.raises(NotFittedError):
        regp.Model().predict(X)


def test_a_score_is_weighed_as_scikit_learns():
    model = regp.Model(regression=True).fit(X, Y)
    expected = r2_score(Y, model.predict(X), sample_weight=X[:, 0])
    assert model.score(X, Y, sample_weight=X[:, 0]) == pytest.approx(expected)


def test_columns_go_by_name_and_text_is_a_category():
    offsets = {"water": 0, "oil": 5, "gas": -3}
    frame = pd.DataFrame({"dose": X[:, 0], "medium": list(offsets) * 40})
    values = frame.dose + frame.medium.map(offsets)
    model = pickle.loads(pickle.dumps(regp.Model().fit(frame, values)))

    new = pd.DataFrame({"dose": [0.5], "medium": ["gas"]})
    assert model.predict(new) == pytest.approx([-2.5], abs=0.01)
    with pytest.raises(ValueError, match="in the same order"):
        model.predict(new[["medium", "dose"]])
    with pytest.raises(ValueError, match="'wine' is not one of"):
        model.predict(new.assign(medium="wine"))
