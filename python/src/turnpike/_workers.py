"""Runs the functions that the engine asks for: on the caller's thread, on threads, or in forked processes."""

from __future__ import annotations

import json
import multiprocessing
import os
import queue
import signal
import threading
import time
import traceback
from collections.abc import Mapping
from multiprocessing.connection import Connection
from typing import Any, Callable, Optional

from ._engine import Call, Message
from ._errors import TurnpikeError
from ._programs import Answer, Request, attempt

Functions = Mapping[str, Callable[[Request], Any]]
Outcome = tuple[Answer, Optional[Exception]]

_WATCH_SECONDS = 0.2


class Workers:
    def __init__(self, functions: Functions, count: int, forked: bool) -> None:
        self.first_error: Optional[Exception] = None
        self.answered = False
        self._functions = functions
        self._inline = count == 1 and not forked
        self._tasks: queue.SimpleQueue[Optional[tuple[Call, Message]]] = queue.SimpleQueue()
        self._count = 0 if self._inline or not functions else count
        self._children = [_Child(functions) for _ in range(self._count if forked else 0)]
        for number in range(self._count):
            evaluate = self._children[number].evaluate if forked else self._evaluate
            threading.Thread(target=self._work, args=(evaluate,), name="turnpike-worker", daemon=True).start()

    def __enter__(self) -> Workers:
        return self

    def __exit__(self, *error: object) -> None:
        for _ in range(self._count):
            self._tasks.put(None)
        for child in self._children:
            child.end()

    def take(self, call: Call, message: Message) -> None:
        if "evaluate" in message and self._inline:
            self._answer(self._evaluate, call, message["evaluate"])
        elif "evaluate" in message:
            self._tasks.put((call, message["evaluate"]))

    def _evaluate(self, program: str, request: Request) -> Outcome:
        return attempt(self._functions[program], request)

    def _work(self, evaluate: Callable[[str, Request], Outcome]) -> None:
        for call, task in iter(self._tasks.get, None):
            try:
                self._answer(evaluate, call, task)
            except BaseException:  # The function has asked to stop, as by sys.exit.
                call.cancel()

    def _answer(self, evaluate: Callable[[str, Request], Outcome], call: Call, task: Message) -> None:
        answer, error = evaluate(task["program"], json.loads(task["request"]))
        if self.first_error is None:
            self.first_error = error
        self.answered |= "error" not in answer
        call.send(ticket=task["ticket"], answer=answer)


class _Child:
    """A fork has its parent's functions, closures included, without pickling."""

    def __init__(self, functions: Functions) -> None:
        self._functions = functions
        self._ended = False
        self._start()

    def _start(self) -> None:
        context = multiprocessing.get_context("fork")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve_parent, args=(self._functions, theirs, os.getpid()))
        self._process.start()
        theirs.close()

    def evaluate(self, program: str, request: Request) -> Outcome:
        try:
            self._pipe.send((program, request))
            answer, trace = self._pipe.recv()
        except (EOFError, OSError):
            self._process.join()
            answer, trace = {"error": "its process died"}, f"status {self._process.exitcode}"
            if not self._ended:
                self._start()
        return answer, TurnpikeError(f"the function failed in a worker's process:\n{trace}") if trace else None

    def end(self) -> None:
        self._ended = True
        self._process.kill()
        self._process.join()


def _serve_parent(functions: Functions, pipe: Connection, parent: int) -> None:
    def end_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(_WATCH_SECONDS)
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
    while True:
        program, request = pipe.recv()
        answer, error = attempt(functions[program], request)
        trace = "" if error is None else "".join(traceback.format_exception(type(error), error, error.__traceback__))
        pipe.send((answer, trace))
