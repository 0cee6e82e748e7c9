import math
import pickle

import numpy as np
import pytest

import regp
from regp import CandidateList, Variable

MODELS = {
    "model": Variable.category(["tree", "svm"]),
    "depth": Variable(1, 9, "integer").when("model", "tree"),
    "kernel": Variable.category([None, "poly"]).when("model", "svm"),
    "scale": Variable(0, 1).when("kernel", "poly"),
}


def test_a_dict_has_only_the_variables_that_exist():
    seen = set()

    def loss(x):
        seen.add(tuple(x))
        return (x["scale"] - 0.3) ** 2 if "scale" in x else x.get("depth", 2)

    result = regp.minimize(loss, MODELS, budget=40)

    assert seen == {
        ("model", "depth"), ("model", "kernel"), ("model", "kernel", "scale"),
    }
    assert result.x["scale"] == pytest.approx(0.3, abs=0.01)


def test_an_absent_value_is_ignored_and_a_missing_one_refused():
    optimizer = regp.Optimizer(MODELS)
    optimizer.tell({"model": "tree", "depth": 3, "kernel": "?", "scale": 7}, 1)

    with pytest.raises(ValueError, match="needs a value"):
        optimizer.tell({"model": "tree"}, 1)
    copy = pickle.loads(pickle.dumps(optimizer))
    assert copy.points == [{"model": "tree", "depth": 3}]


def test_an_array_has_nan_for_an_absent_variable():
    variables = [Variable(0, 1, "integer"), Variable(0, 1).when(0, 1)]
    result = regp.minimize(lambda x: x[0], variables, budget=10)

    assert result.x[0] == 0 and math.isnan(result.x[1])


def test_the_best_candidate_is_found_by_name():
    rows = np.random.default_rng(1).random((400, 3))
    losses = ((rows - 0.3) ** 2).sum(axis=1)
    stock = CandidateList(rows, [f"jar {i}" for i in range(400)])

    result = regp.minimize(lambda x: ((x - 0.3) ** 2).sum(), stock, budget=40)

    assert stock.name_of(result.x) == f"jar {losses.argmin()}"


def test_a_pickle_goes_on_through_the_same_list():
    rows = [{"base": base, "mass": m} for base in "ab" for m in (1, 5)]
    optimizer = regp.Optimizer(CandidateList(rows, "wxyz"))
    asked = [optimizer.ask()]

    copy = pickle.loads(pickle.dumps(optimizer))
    asked += [copy.ask() for _ in range(3)]

    assert sorted(map(copy.candidates.name_of, asked)) == list("wxyz")
    assert all(point in rows for point in asked)
    with pytest.raises(regp.ExhaustedError):
        copy.ask()


@pytest.mark.parametrize("rows, names, cause", [
    ([], None, "no candidates"),
    ([1, 2], None, "a dict or a row"),
    ([[1], [2]], ["a"], "2 candidates, and 1 names"),
    ([[1], [math.nan]], None, "Row 1 has no value"),
    ([{"a": 1}, {"b": 1}], None, "Row 1 has no value of 'a'"),
])
def test_a_wrong_list_is_named(rows, names, cause):
    with pytest.raises(ValueError, match=cause):
        CandidateList(rows, names)
