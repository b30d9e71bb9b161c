"""Keywords as the text of a job file, which only the engine reads."""

import csv
import io
import json
import math
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any, Optional, Union

import numpy as np

from ._errors import InputError

PathLike = Union[str, "os.PathLike[str]"]

_LIMITS = ("evaluations", "seconds", "target")


def describe(model: Optional[PathLike], text: Optional[str], data: Any, keys: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments of a call that takes a job: its text, and the files that exist only in memory."""
    if (model is None) == (text is None):
        raise InputError('model: a job needs one model\nWrite run("dice-1994"), run("my.model") or run(text="...").')
    if isinstance(model, str) and "\n" in model:
        raise InputError('model: this is not a name or a path\nGive a model\'s own lines as text="...".')
    unsaved = {} if text is None else {"model": text}
    job: dict[str, Any] = {"model": "model" if model is None else model, **{k: v for k, v in keys.items() if v is not None}}
    limits = {name: job.pop(name) for name in _LIMITS if name in job}
    if limits:
        job["stop"] = {**job.get("stop", {}), **limits}

    def place(table: Any) -> Any:
        if isinstance(table, (str, os.PathLike)):
            return table
        name = f"<table {len(unsaved)}>"
        unsaved[name] = _as_csv(table)
        return name

    files = dict(job.get("files", {}))
    if isinstance(data, Mapping) and all(_is_table(each) for each in data.values()):
        files.update(data)
    elif data is not None:
        job["data"] = place(data)
    if files:
        job["files"] = {name: place(table) for name, table in files.items()}
    lines = (f"{json.dumps(key)}: {json.dumps(_plain(value), ensure_ascii=False)}" for key, value in job.items())
    return {"job": "\n".join(lines), "unsaved": unsaved}


def _is_table(value: Any) -> bool:
    return isinstance(value, (str, os.PathLike, Mapping)) or hasattr(value, "columns")


def _plain(value: Any) -> Any:
    if isinstance(value, (np.ndarray, np.generic)):
        return _plain(value.tolist())
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, float) and not math.isfinite(value):
        return repr(value)
    if isinstance(value, (str, int, float)) or value is None:
        return value
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, Iterable) else str(value)


def _as_csv(table: Any) -> str:
    """A DataFrame, a Series, or a mapping of names to columns. An index that says something comes first."""
    if hasattr(table, "reset_index"):
        counts_rows = table.index.names == [None] and table.index.dtype.kind == "i"
        table = table.reset_index(drop=counts_rows and hasattr(table, "columns"))
        table = table.astype(object).where(table.notna(), None)
    try:
        names, columns = zip(*((name, list(column)) for name, column in table.items()))
    except (AttributeError, TypeError, ValueError):
        remedy = "Give a path, a DataFrame, or a dict of columns such as {'y': [1.5, 2.5]}."
        raise InputError(f"data: this {type(table).__name__} is not a table\n{remedy}") from None
    if len({len(column) for column in columns}) > 1:
        raise InputError("data: the columns differ in length\nFill the shorter ones with NaN.")
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([names, *([_cell(x) for x in row] for row in zip(*columns))])
    return text.getvalue()


def _cell(value: Any) -> str:
    if isinstance(value, (numbers.Integral, np.bool_)):
        return str(int(value))
    if isinstance(value, (float, np.floating)):
        number = float(value)
        # With an exponent, no point can be taken for a separator of thousands.
        return "NA" if math.isnan(number) else f"{number:.0f}" if number.is_integer() else f"{number:.16e}"
    return "NA" if value is None else str(value).removesuffix(" 00:00:00")
