"""Signals, and the life of the engine."""

import os
import signal
import subprocess
from pathlib import Path

import pytest
from conftest import COMMAND, until

import turnpike
from turnpike import _engine

# A test's child may be started with SIGINT ignored.
PRELUDE = "import signal, time, turnpike; signal.signal(signal.SIGINT, signal.default_int_handler)\n"


def marked_processes(mark):
    """Those that have this in their environment, however they were started."""
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            found += [process.name] if mark.encode() in (process / "environ").read_bytes() else []
        except OSError:
            pass
    return found


@pytest.mark.parametrize("way", ["workers=1", "workers=2", "workers=2, processes=True"])
def test_ctrl_c_returns_the_best_so_far_and_the_engine_lives_on(script, home, way):
    process = script(
        PRELUDE + f"""
def f(x):
    with open("calls", "a") as calls:
        calls.write(".")
    time.sleep(0.01 if len(open("calls").read()) < 30 else 600)
    return x[0] ** 2
r = turnpike.minimize(f, [(-1, 2)] * 9, {way})
print(r.status, r.success, r.fun == r.x[0] ** 2, turnpike.run("judge").status)
""",
        start_new_session=True,
    )
    until(lambda: (home / "calls").exists() and (home / "calls").stat().st_size >= 30)
    os.killpg(process.pid, signal.SIGINT)
    assert process.communicate(timeout=60)[0].split() == ["cancelled", "False", "True", "succeeded"]


def test_ctrl_c_ends_a_run_under_its_progress_bar(script):
    process = script(
        PRELUDE + """
r = turnpike.run("dice-1994", method="de", options={"variant": "de2", "tolerance": 0}, progress=True)
print(r.status, r.objective > 2e4)
""",
        stderr=subprocess.PIPE,
    )
    assert any("best 2" in line for line in iter(process.stderr.readline, ""))
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=60)[0].split() == ["cancelled", "True"]


@pytest.mark.parametrize(
    "busy",
    [
        "open('busy', 'w'); time.sleep(600)",
        "turnpike.minimize(lambda x: (open('busy', 'w'), time.sleep(600)), [(0, 1)], workers=2, processes=True)",
        "turnpike.run(text='variable x in [0, 1]\\nminimize external(\"p\")', programs={'p': 'touch busy; sleep 600'})",
    ],
)
def test_no_process_outlives_a_killed_python(script, home, busy):
    environment = {**os.environ, "MARK": str(home), "TURNPIKE_CACHE": str(home / "cache")}
    process = script(f"{PRELUDE}turnpike.run('judge')\n{busy}", env=environment)
    until((home / "busy").exists)
    assert len(marked_processes(f"MARK={home}")) >= 2
    process.kill()
    until(lambda: not marked_processes(f"MARK={home}"), seconds=10)


def test_the_engine_listens_on_no_socket_and_is_started_again_if_it_dies():
    turnpike.run("judge")
    engine = _engine._running().process
    assert "pid=%d," % engine.pid not in subprocess.run(["ss", "-lpn"], capture_output=True, text=True, check=True).stdout
    with pytest.raises(turnpike.TurnpikeError, match="the engine ended"):
        turnpike.minimize(lambda x: engine.kill() or 0, [(0, 1)])
    assert turnpike.run("judge").success


def test_a_forked_child_has_an_engine_of_its_own(script):
    process = script("""
        import multiprocessing, turnpike
        def solve(seed):
            return turnpike.run("judge", seed=seed).status
        print(solve(1))
        with multiprocessing.get_context("fork").Pool(1) as pool:
            print(*pool.map(solve, [2]))
        print(solve(3))
        """)
    assert process.communicate(timeout=60)[0].split() == ["succeeded"] * 3


@pytest.mark.parametrize("setting", [{"PATH": ""}, {"JAVA_HOME": "/nowhere"}])
def test_without_java_the_package_and_the_command_say_what_to_do(script, setting):
    environment = {**{k: v for k, v in os.environ.items() if k != "JAVA_HOME"}, **setting}
    process = script("import turnpike; turnpike.run('judge')", env=environment, stderr=subprocess.PIPE)
    assert "Install Java 17" in process.communicate()[1]
    assert "Install Java 17" in subprocess.run([COMMAND, "models"], env=environment, capture_output=True, text=True).stderr
