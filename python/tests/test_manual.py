import doctest
import importlib.metadata
import re
import subprocess
import sys

import nbclient
import nbformat
from conftest import COMMAND, ROOT

import turnpike


def test_the_examples_of_the_manual_and_the_readme_run(master, monkeypatch):
    master.add_worker()
    monkeypatch.setenv("TURNPIKE_MASTER", master.address)
    for page in ("docs/python.md", "README.md"):
        examples = "\n".join(re.findall(r"(?s)```pycon\n(.*?)```", (ROOT / page).read_text()))
        test = doctest.DocTestParser().get_doctest(examples, {}, page, page, 0)
        outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)
        assert outcome.attempted > 0 and outcome.failed == 0


def test_the_notebook_runs_and_draws():
    install = [sys.executable, "-m", "ipykernel", "install", "--user"]
    subprocess.run(install, check=True, capture_output=True)
    notebook = nbformat.read(ROOT / "examples/python/social-cost-of-carbon.ipynb", as_version=4)
    nbclient.execute(notebook)
    kinds = {kind for cell in notebook.cells for output in cell.get("outputs", []) for kind in output.get("data", {})}
    assert {"image/png", "text/html"} <= kinds


def test_the_package_has_its_engines_version():
    assert subprocess.check_output([COMMAND, "--version"], text=True).split() == ["turnpike", turnpike.__version__]
    assert importlib.metadata.version("turnpike") == turnpike.__version__
