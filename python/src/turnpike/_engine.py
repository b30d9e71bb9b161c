"""The one engine process of an interpreter, spoken to through its pipes in lines of JSON.

Nobody else can reach it, and it ends when they close. EngineCommand.java has the protocol.
"""

from __future__ import annotations

import atexit
import collections
import itertools
import json
import os
import queue
import subprocess
import sys
import threading
import time
from typing import IO, Any, Callable, Optional

from . import _launcher
from ._errors import InputError, TurnpikeError

Message = dict[str, Any]
Listener = Callable[["Call", Message], None]

_LINES_QUOTED = 10
_EXIT_SECONDS = 5


class Engine:
    def __init__(self) -> None:
        # In a session of its own, it does not get the terminal's Ctrl-C.
        self.process = subprocess.Popen(
            _launcher.command("engine"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            start_new_session=True,
        )
        self.inboxes: dict[int, queue.SimpleQueue[Message]] = {}
        self.failure: Optional[Message] = None
        self._outbox: queue.SimpleQueue[Optional[bytes]] = queue.SimpleQueue()
        self._last_words: collections.deque[str] = collections.deque(maxlen=_LINES_QUOTED)
        # Threads do the reading and writing, so that Ctrl-C can never cut a line in two.
        self._log = _start(self._pass_log, self.process.stderr)
        _start(self._read, self.process.stdout)
        _start(self._write, self.process.stdin)

    def send(self, message: Message) -> None:
        self._outbox.put(json.dumps(message, allow_nan=False).encode() + b"\n")

    def close(self) -> None:
        self._outbox.put(None)
        try:
            self.process.wait(_EXIT_SECONDS)
        except subprocess.TimeoutExpired:
            self.process.kill()

    def _write(self, pipe: IO[bytes]) -> None:
        try:
            with pipe:
                for line in iter(self._outbox.get, None):
                    pipe.write(line)
                    pipe.flush()
        except OSError:
            pass  # The reader reports the engine's end.

    def _read(self, pipe: IO[bytes]) -> None:
        with pipe:
            for line in pipe:
                if line.startswith(b"{") and line.endswith(b"\n"):
                    message = json.loads(line)
                    inbox = self.inboxes.get(message["id"])
                    if inbox is not None:
                        inbox.put(message)
        self._log.join(1)
        said = "".join(self._last_words)
        remedy = (
            "Its Java is too old. Install Java 17 or newer, or set JAVA_HOME to where it is."
            if "UnsupportedClassVersion" in said or "Unrecognized" in said or "load main class @" in said
            else "The next call starts it again. If it ran out of memory, set TURNPIKE_JAVA_OPTS, as to -Xmx8g."
        )
        problem = f"the engine ended with status {self.process.wait()}.\n{said}{remedy}"
        self.failure = {"error": {"kind": "trouble", "message": problem}}
        self._outbox.put(None)
        for inbox in list(self.inboxes.values()):
            inbox.put(self.failure)

    def _pass_log(self, pipe: IO[bytes]) -> None:
        with pipe:
            for line in pipe:
                self._last_words.append(line.decode(errors="replace"))
                try:
                    sys.stderr.write(self._last_words[-1])
                except (AttributeError, OSError, ValueError):
                    pass  # With nowhere to write, the pipe must still be emptied.


class Call:
    """One call of the engine. Leaving its ``with`` block cancels it, unless it has ended."""

    _ids = itertools.count(1)

    def __init__(self, name: str, **arguments: Any) -> None:
        self._engine = _running()
        self._id = next(self._ids)
        self._inbox: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self._engine.inboxes[self._id] = self._inbox
        if self._engine.failure:
            self._inbox.put(self._engine.failure)
        self.send(call=name, folder=os.getcwd(), **arguments)

    def __enter__(self) -> Call:
        return self

    def __exit__(self, *error: object) -> None:
        self.cancel()
        del self._engine.inboxes[self._id]

    def send(self, **fields: Any) -> None:
        self._engine.send({"id": self._id, **fields})

    def cancel(self) -> None:
        self.send(cancel=True)

    def value(self, listener: Optional[Listener] = None, seconds: Optional[float] = None) -> Any:
        """Waits for the call's end, and gives the listener every message before that."""
        deadline = None if seconds is None else time.monotonic() + seconds
        while True:
            try:
                message = self._inbox.get(timeout=None if deadline is None else max(0, deadline - time.monotonic()))
            except queue.Empty:
                raise TimeoutError(f"there was no result within {seconds} s") from None
            if "value" in message:
                return message["value"]
            if "error" in message:
                kind = InputError if message["error"]["kind"] == "input" else TurnpikeError
                raise kind(message["error"]["message"])
            if listener:
                listener(self, message)


def ask(name: str, **arguments: Any) -> Any:
    with Call(name, **arguments) as call:
        return call.value()


def _start(work: Callable[[IO[bytes]], None], pipe: Optional[IO[bytes]]) -> threading.Thread:
    thread = threading.Thread(target=work, args=(pipe,), name="turnpike", daemon=True)
    thread.start()
    return thread


_lock = threading.Lock()
_engine: Optional[Engine] = None
# A forked child must neither use its parent's engine nor close its pipes, whose locks may be held.
_inherited: list[Optional[Engine]] = []


def _running() -> Engine:
    global _engine
    with _lock:
        if _engine is None or _engine.failure or _engine.process.poll() is not None:
            _engine = Engine()
        return _engine


@atexit.register
def _close() -> None:
    if _engine is not None:
        _engine.close()


def _forget() -> None:
    global _engine, _lock
    _inherited.append(_engine)
    _engine, _lock = None, threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget)
