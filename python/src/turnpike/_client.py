"""Jobs on a master."""

from __future__ import annotations

import operator
import os
import uuid
from typing import Any, Optional, Union

from ._engine import Call
from ._job import PathLike, describe
from ._progress import Progress
from ._result import Result


class Client:
    """A master. Once it has answered, every call waits for it through restarts and outages.

    Args:
        address: HOST:PORT. By default TURNPIKE_MASTER, or else 127.0.0.1:7470.
        token: By default, found as the command finds it: TURNPIKE_TOKEN, TURNPIKE_TOKEN_FILE or ~/.turnpike/token.
        tls_ca: The authority that signed the master's certificate. By default TURNPIKE_TLS_CA.
        tls_cert: This end's certificate, for mutual TLS. By default TURNPIKE_TLS_CERT.
        tls_key: Its key. By default TURNPIKE_TLS_KEY.
    """

    __module__ = "turnpike"

    def __init__(
        self,
        address: Optional[str] = None,
        *,
        token: Optional[str] = None,
        tls_ca: Optional[PathLike] = None,
        tls_cert: Optional[PathLike] = None,
        tls_key: Optional[PathLike] = None,
    ) -> None:
        given = {"MASTER": address, "TLS_CA": tls_ca, "TLS_CERT": tls_cert, "TLS_KEY": tls_key}
        self._environment = {k: v for k, v in os.environ.items() if v and (k.startswith("TURNPIKE_") or k == "HOME")}
        self._environment.update({f"TURNPIKE_{k}": os.fspath(v) for k, v in given.items() if v is not None})
        self._token = token
        self._reached = False

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *error: object) -> None:
        """No connection stays open between calls, and jobs carry on."""

    def submit(
        self,
        model: Optional[PathLike] = None,
        *,
        text: Optional[str] = None,
        data: Any = None,
        priority: int = 0,
        key: Optional[str] = None,
        **job: Any,
    ) -> Job:
        """Queues a job, which is given as for ``run``, and returns at once.

        Args:
            priority: Among your own jobs, a higher one goes first.
            key: The same job with the same key is queued only once, however often the cell is run.
        """
        terms = {"priority": operator.index(priority), "key": key or uuid.uuid4().hex}
        return Job(self, self._ask("submit", **terms, **describe(model, text, data, job))["id"])

    def job(self, id: Union[int, str]) -> Job:
        """A job that was submitted earlier."""
        return Job(self, self._ask("status", job=str(id))["id"])

    def jobs(self) -> list[dict[str, Any]]:
        """How each job stands, newest first, as ``turnpike jobs --json`` says."""
        return list(self._ask("jobs"))

    def workers(self) -> list[dict[str, Any]]:
        """The connected workers, as ``turnpike workers --json`` says."""
        return list(self._ask("workers"))

    def _call(self, name: str, **arguments: Any) -> Call:
        return Call(name, environment=self._environment, token=self._token, patient=self._reached, **arguments)

    def _ask(self, name: str, **arguments: Any) -> Any:
        with self._call(name, **arguments) as call:
            value = call.value()
        self._reached = True
        return value

    def __repr__(self) -> str:
        return f"<turnpike.Client of {self._environment.get('TURNPIKE_MASTER', 'this machine')}>"


class Job:
    """A job on a master, from ``Client.submit`` or ``Client.job``.

    Attributes:
        id: As the commands take it.
    """

    __module__ = "turnpike"

    def __init__(self, client: Client, id: str) -> None:
        self._client = client
        self.id = id

    def summary(self) -> dict[str, Any]:
        """How it stands now, as ``turnpike status --json`` says."""
        return dict(self._client._ask("status", job=self.id))

    @property
    def status(self) -> str:
        """Now: "queued", "running", "succeeded", "infeasible", "failed" or "cancelled"."""
        return str(self.summary()["status"])

    def result(
        self,
        timeout: Optional[float] = None,
        *,
        so_far: bool = False,
        out: Optional[PathLike] = None,
        progress: Optional[bool] = None,
    ) -> Result:
        """Waits for the job's end. Ctrl-C stops only the waiting.

        Args:
            timeout: The seconds after which to raise TimeoutError.
            so_far: Whether to take the best so far, or a sweep's finished runs, and not wait.
            out: A folder for the result's files.
            progress: Whether to show a bar. By default, one shows in a notebook or a terminal.
        """
        folder = None if out is None else os.fspath(out)
        with self._client._call("result", job=self.id, so_far=so_far, out=folder) as call, Progress(progress) as bar:
            return Result(call.value(lambda _, message: bar.show(message), timeout))

    def cancel(self) -> None:
        """Ends the job. Its result is then the best found so far."""
        self._client._ask("cancel", job=self.id)

    def delete(self) -> None:
        """Removes a job that has ended, with its result, for good."""
        self._client._ask("delete", job=self.id)

    def __repr__(self) -> str:
        return f"<turnpike.Job {self.id}>"
