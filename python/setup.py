"""Puts the engine into the package: from a checkout, Maven builds it, and a source archive brings it along."""

import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

CHECKOUT = Path(__file__).resolve().parent.parent


def add_engine(package: Path) -> None:
    if not (CHECKOUT / "cli/pom.xml").exists():
        if not (package / "engine/lib/turnpike.jar").exists():
            raise SystemExit("The engine is missing. Build this package within a whole checkout of Turnpike.")
        return
    if shutil.which("mvn") is None:
        raise SystemExit("Building Turnpike needs Maven (mvn) and a JDK of version 17 or newer. A wheel needs neither.")
    subprocess.run(["mvn", "-B", "-q", "-Dquick", "-pl", "cli", "-am", "package"], cwd=CHECKOUT, check=True)
    shutil.rmtree(package / "engine", ignore_errors=True)
    shutil.copytree(CHECKOUT / "cli/target/lib", package / "engine/lib")
    shutil.copytree(CHECKOUT / "cli/src/main/sh", package / "engine/bin")
    shutil.copy(CHECKOUT / "LICENSE", package / "engine/lib")


class BuildWithEngine(build_py):
    def run(self) -> None:
        super().run()
        if not getattr(self, "editable_mode", False):
            add_engine(Path(self.build_lib, "turnpike"))


class SourceWithEngine(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        add_engine(Path(base_dir, "src/turnpike"))


setup(cmdclass={"build_py": BuildWithEngine, "sdist": SourceWithEngine})
