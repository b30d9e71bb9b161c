"""Solves on this machine."""

import operator
import os
import uuid
from collections.abc import Mapping
from typing import Any, Callable, Optional, Union

from ._engine import Call, Message
from ._job import PathLike, describe
from ._programs import by_point
from ._progress import Progress
from ._result import Result
from ._workers import Functions, Workers


def run(
    model: Optional[PathLike] = None,
    *,
    text: Optional[str] = None,
    data: Any = None,
    programs: Optional[Mapping[str, Union[str, Callable[..., Any]]]] = None,
    threads: Optional[int] = None,
    out: Optional[PathLike] = None,
    progress: Optional[bool] = None,
    **job: Any,
) -> Result:
    """Solves a model on this machine, with the bits of ``turnpike run``. Ctrl-C returns the best so far.

    Args:
        model: A built-in model's name, a .model file, or a job file, whose keys the keywords override.
        text: A model's own lines, in place of that.
        data: The table of the model's one ``data`` line, or a dict of tables by the names that the model gives them.
            A table is a path, a DataFrame, or a dict of columns.
        programs: For each ``external`` name, a command, or a function as ``serve`` takes it.
        threads: By default, every core; or one, if there is a function to call.
        out: A folder for the result's files, as ``--out`` writes them.
        progress: Whether to show a bar. By default, one shows in a notebook or a terminal.
        **job: The keys of a job file, such as ``set``, ``method``, ``options``, ``seed``, ``sweep`` and ``uncertain``.
            ``evaluations``, ``seconds`` and ``target`` need not be put under ``stop``.

    Raises:
        InputError: The model or a keyword is wrong.
        TurnpikeError: There is no Java, or the engine has failed.
    """
    commands = {name: each for name, each in (programs or {}).items() if isinstance(each, str)}
    functions = {name: by_point(each) for name, each in (programs or {}).items() if not isinstance(each, str)}
    arguments = {**describe(model, text, data, job), "commands": commands}
    return Result(solve(arguments, functions, 1 if functions and threads is None else threads, False, out, progress))


def solve(
    arguments: Message,
    functions: Functions,
    threads: Optional[int],
    forked: bool,
    out: Optional[PathLike],
    progress: Optional[bool],
) -> Message:
    """Runs a job to its end. If its function never gave a number, this raises the first thing that it raised."""
    arguments = {
        **arguments,
        # A function may have changed since an unfinished run, so it never takes that run's outcomes for its own.
        "functions": {name: uuid.uuid4().hex for name in functions},
        "threads": None if threads is None else operator.index(threads),
        "out": None if out is None else os.fspath(out),
    }
    with Call("run", **arguments) as call, Workers(functions, threads or 1, forked) as workers, Progress(progress) as bar:

        def listen(call: Call, message: Message) -> None:
            workers.take(call, message)
            bar.show(message)

        try:
            described: Message = call.value(listen)
        except KeyboardInterrupt:
            call.cancel()
            described = call.value()
    if workers.first_error is not None and not workers.answered:
        raise workers.first_error
    return described
