"""Finds the engine's launcher."""

import os
import shutil
import sys
from pathlib import Path

from ._errors import TurnpikeError


def command(*arguments: str) -> list[str]:
    """The words that start the ``turnpike`` command with these arguments."""
    if os.name != "posix":
        raise TurnpikeError("Turnpike needs Linux or macOS. On Windows, run Python under WSL.")
    home = os.environ.get("JAVA_HOME")
    if shutil.which(os.path.join(home, "bin", "java") if home else "java") is None:
        where = f"in JAVA_HOME, which is {home}" if home else "on the PATH"
        raise TurnpikeError(f"no Java was found {where}.\nInstall Java 17 or newer, or set JAVA_HOME to where it is.")
    package = Path(__file__).resolve().parent
    # An editable install has no engine of its own, and uses its checkout's.
    for launcher in (package / "engine/bin/turnpike", package.parent.parent.parent / "turnpike"):
        if launcher.is_file():
            return ["/bin/sh", str(launcher), *arguments]
    raise TurnpikeError(f"the engine is missing from {package}.\nInstall the package again.")


def main() -> None:
    """Replaces this process with the ``turnpike`` command."""
    try:
        words = command(*sys.argv[1:])
    except TurnpikeError as error:
        sys.exit(f"error: {error}")
    os.execv(words[0], words)
