"""The tests run against the package as installed, with its own engine, and real masters and workers."""

import os
import socket
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
COMMAND = str(Path(sys.executable).with_name("turnpike"))


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(0.05)


@pytest.fixture(autouse=True)
def home(tmp_path, tmp_path_factory, monkeypatch):
    """Each test has its own home and working folder, and no settings of the user's."""
    for name in [name for name in os.environ if name.startswith("TURNPIKE_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("TURNPIKE_CACHE", os.devnull)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def start():
    """Starts processes that end with the test."""
    started = []

    def start(*words, **options):
        started.append(subprocess.Popen([str(word) for word in words], text=True, **options))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def script(start, home):
    def script(text, **options):
        (home / "script.py").write_text(textwrap.dedent(text))
        return start(sys.executable, "script.py", stdout=subprocess.PIPE, **options)

    return script


class Master:
    def __init__(self, start, home):
        with socket.socket() as free:
            free.bind(("127.0.0.1", 0))
            self.port = free.getsockname()[1]
        self.address = f"127.0.0.1:{self.port}"
        self._start, self._log = start, home / "master.log"

    def start(self, *flags):
        with self._log.open("w") as log:
            self.process = self._start(COMMAND, "master", f"--port={self.port}", "--http-port=0", *flags, stderr=log)
        until(lambda: "the page is at" in self._log.read_text())
        return self

    def add_worker(self, *flags):
        return self._start(COMMAND, "worker", "--master", self.address, "--threads=1", *flags)


@pytest.fixture
def unstarted_master(start, home):
    return Master(start, home)


@pytest.fixture
def master(unstarted_master):
    return unstarted_master.start()
