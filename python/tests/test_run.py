import json
import math
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import COMMAND

import turnpike

FIT = 'data "d.csv"\nvariable m in [-1e4, 1e4]\nminimize sum(if(known(y), (y - m)^2, 0))'
SIMULATION = 'variable a in [0, 1]\nvariable b in [0, 1]\nminimize external("sim")'


def bits(fields):
    return {name: value for name, value in fields.items() if name not in ("id", "seconds")}


def command(*arguments):
    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True)


def test_run_gives_the_commands_bits():
    result = turnpike.run("dice-1994", set={"theta3": np.float64(0.03)}, seed=np.int64(3))
    printed = json.loads(command("run", "dice-1994", "--set=theta3=0.03", "--seed=3", "--json").stdout)
    assert bits(result.json) == bits(printed)
    assert result.decisions["mu"].tolist() == printed["decisions"]["mu"] == result.paths["mu"].tolist()


def test_a_result_is_an_object_a_table_and_a_report():
    result = pickle.loads(pickle.dumps(turnpike.run("dice-1994")))
    assert (result.status, result.success, result.warnings) == ("succeeded", True, [])
    assert result.objective == pytest.approx(26403.9887618, abs=1e-6)
    assert result.events == {"collapsed": 2135}
    assert result.evidence["kind"] == "agreement"
    assert result.paths.index.name == "year"
    assert result.paths.loc[2135, "T"] == pytest.approx(4.041, abs=1e-3)
    assert result.progress["objective"].iloc[-1] == result.objective
    assert "independent runs agree" in repr(result)
    assert "abatement rate" in result._repr_html_()
    assert not hasattr(result, "nonsense")


def test_a_sweep_has_a_row_and_paths_for_each_run():
    result = turnpike.run("dice-1994", sweep={"theta3": np.array([0, 0.03])})
    assert result.runs["theta3"].tolist() == [0, 0.03]
    assert result.runs["objective"].tolist() == [run.objective for run in result.run_results]
    pd.testing.assert_frame_equal(result.paths.loc[0.03], turnpike.run("dice-1994", set={"theta3": 0.03}).paths)


@pytest.mark.parametrize(
    "data, mean",
    [
        ({"d.csv": pd.DataFrame({"y": [1.045, 2.045]})}, 1.545),
        (pd.DataFrame({"y": [1, None, 4], "note": ["a, b", "c", None]}), 2.5),
        (pd.DataFrame({"y": pd.array([1, pd.NA, 4], dtype="Int64")}, index=pd.date_range("2020", periods=3)), 2.5),
        (pd.Series([0.1, 0.3], name="y"), 0.2),
        (pd.DataFrame({"y": [True, False]}), 0.5),
        ({"y": np.float32([1000, 3000.5])}, 2000.25),
        ({"d.csv": {"y": [math.nan, 1e-300, 2]}}, 1),
    ],
)
def test_tables_stand_in_for_files(data, mean):
    assert turnpike.run(text=FIT, data=data).decisions["m"] == pytest.approx(mean, abs=1e-9)


def test_a_named_index_is_a_column_and_numbers_keep_their_bits():
    frame = pd.DataFrame({"y": np.random.default_rng(1).normal(size=3)}, index=pd.Index([1990, 1995, 2000], name="year"))
    pd.testing.assert_series_equal(turnpike.run(text=FIT, data=frame).paths["y"], frame["y"], check_exact=True)


def test_files_are_found_from_the_present_folder_and_keywords_override_a_job_file(home, monkeypatch):
    turnpike.run("judge")
    (home / "é s").mkdir()
    monkeypatch.chdir(home / "é s")
    (home / "é s/d.csv").write_text("y\n1\n3\n")
    (home / "é s/m.model").write_text(FIT)
    (home / "é s/job.yaml").write_text("model: m.model\nseed: 5\nmethod: de")
    assert turnpike.run(text=FIT).decisions["m"] == pytest.approx(2)
    result = turnpike.run("job.yaml", method="local", data={"y": [5, 7]}, out="out")
    assert (result.seed, result.method, result.decisions["m"]) == (5, "local", pytest.approx(6))
    assert turnpike.run(home / "é s/out/job.yaml").objective == result.objective


@pytest.mark.parametrize(
    "keywords, message",
    [
        ({"text": "minimize y"}, "model:1:10: unknown name 'y'"),
        ({"model": "dice-199"}, "dice-1994"),
        ({"model": "dice-1994", "set": {"theta33": 1}}, "set.theta33"),
        ({"model": "dice-1994", "methd": "de"}, "unknown key 'methd'"),
        ({"model": "dice-1994", "threads": 0}, "threads"),
        ({"model": "variable x\nminimize x"}, "text="),
        ({}, "needs one model"),
        ({"text": FIT, "data": {"e.csv": {"y": [1]}}}, "no file 'e.csv'"),
        ({"text": FIT, "data": [1, 2]}, "not a table"),
        ({"text": SIMULATION}, "needs the program 'sim'"),
    ],
)
def test_wrong_input_raises_input_error(keywords, message):
    with pytest.raises(turnpike.InputError, match=message):
        turnpike.run(**keywords)


def test_the_message_is_the_commands_own(home):
    (home / "bad.model").write_text("variable x in [0, 1]\nminimize x +* 2")
    with pytest.raises(turnpike.InputError) as raised:
        turnpike.run(home / "bad.model")
    assert command("run", str(home / "bad.model")).stderr == f"error: {raised.value}\n"


def test_threads_share_the_engine():
    def solve(p):
        return turnpike.run(text=f"variable x in [0, 9]\nminimize (x - {p})^2").decisions["x"]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(solve, range(8))) == pytest.approx(range(8), abs=1e-6)


@pytest.mark.parametrize("suffix", ["", " {input}"])
def test_a_served_script_and_a_function_are_the_same_program(home, suffix):
    source = "def f(x): print('working'); return {'residuals': [x['a'] - .3, x[1] - .6], 'constraints': .5 - x[0]}\n"
    (home / "sim.py").write_text(f"import turnpike\n{source}turnpike.serve(f)")
    scope = {}
    exec(source, scope)
    job = {"text": SIMULATION, "evaluations": 30}
    served = turnpike.run(programs={"sim": f"{sys.executable} sim.py{suffix}"}, **job)
    assert list(served.decisions.values()) == pytest.approx([0.5, 0.6], abs=1e-6)
    assert bits(turnpike.run(programs={"sim": scope["f"]}, **job).json) == bits(served.json)


def test_a_point_is_an_array_with_names():
    point = turnpike.Point({"a": 1, "u": [2, 3]})
    assert (point["a"], point["u"].tolist(), point[2], dict(**point)["a"]) == (1, [2, 3], 3, 1)
    assert type(point * 2) is np.ndarray and isinstance(point.sum(), float)


def test_a_game_has_a_table_of_players():
    players = turnpike.run("six-regions", coalitions=[["usa", "europe", "china"]], method="local").players
    assert players.loc["usa+europe+china", "objective"] == pytest.approx(543.01906, abs=1e-4)
    assert len(players) == 4 and (players["gain"] < 1e-8).all()


def test_a_front_has_a_table_and_the_paths_of_each_point():
    model = "periods 3\ncontrol u in [0, 1]\nstate x = 0\nnext x = x + u\neffort = sum(u^2)\n"
    model += "minimize effort\nmaximize final(x)"
    result = turnpike.run(text=model, options={"points": 5})
    assert list(result.front) == ["effort", "objective_2", "u"]
    assert result.front["effort"].to_numpy() == pytest.approx(result.front["objective_2"].to_numpy() ** 2 / 2, abs=1e-8)
    assert result.paths_at(4)["x"].to_numpy() == pytest.approx([0, 1, 2])


def test_a_function_may_answer_several_objectives():
    programs = {"sim": lambda x: {"objectives": [x["a"] + x["b"], 1 - x["a"] + x["b"]]}}
    text = SIMULATION + '\nminimize external("sim")'
    front = turnpike.run(text=text, programs=programs, options={"points": 10}, evaluations=500).front
    assert len(front) >= 8 and front["b"].max() < 0.1


def test_a_tree_has_its_trunk_its_chances_and_its_branches():
    result = turnpike.run("dice-1994-hazard", options={"branches": [2135]})
    assert len(result.paths) == 47 and not any("=" in name for name in result.paths)
    assert result.hazards.loc[2095, ("collapsed", "cumulative")] == pytest.approx(0.276209, abs=1e-6)
    assert result.branch(collapsed=2135).loc[2135, "mu"] == result.decisions["mu[collapsed=2135]"][0]
    with pytest.raises(turnpike.TurnpikeError, match="no branch"):
        result.branch(collapsed=2145)


def test_a_recursive_model_has_a_rule_and_bands():
    result = turnpike.run(Path(__file__).parents[2] / "examples/recursive/income.model")
    assert result.rule.loc[(0, 0.5), "c"] == pytest.approx(0.5)
    assert result.paths.loc[0, "c"] == result.decisions["c"] == result.bands.loc[0, ("c", "p95")]
