"""Results, as objects and as DataFrames."""

from __future__ import annotations

import html
import math
from typing import TYPE_CHECKING, Any, Optional, Union

import numpy as np
from numpy.typing import NDArray

from . import _engine
from ._errors import TurnpikeError

if TYPE_CHECKING:
    import pandas

Values = Union[float, NDArray[np.float64]]


class Result:
    """What a job found. It prints as the command's summary, and a notebook shows its report.

    Every other field of the command's JSON is an attribute too, such as ``evidence`` or ``standard_errors``.

    Attributes:
        json: All that ``turnpike run --json`` prints.
        status: "succeeded", "infeasible", "failed" or "cancelled"; or "running", for a result so far.
        objective: In the model's own sign. NaN if there is no answer.
        warnings: What may be wrong with the answer. Read them.
        message: Why the job did not succeed, or nothing.
        decisions: A number for each variable, and an array for each control.
        values: The definitions and reports that do not vary with time.
        events: The date at which each fires, or None.
    """

    __module__ = "turnpike"

    def __init__(self, described: dict[str, Any]) -> None:
        self._described = described
        self.json: dict[str, Any] = described["result"]
        self.status: str = self.json["status"]
        self.objective: float = _number(self.json.get("objective"))
        self.warnings: list[str] = self.json["warnings"]
        self.message: str = self.json.get("message", "")
        self.evaluations: int = self.json["evaluations"]
        self.decisions: dict[str, Values] = {k: _values(v) for k, v in self.json.get("decisions", {}).items()}
        self.values: dict[str, float] = {k: _number(v) for k, v in self.json.get("values", {}).items()}
        self.events: dict[str, Optional[float]] = self.json.get("events", {})

    def __getattr__(self, name: str) -> Any:
        try:
            return self.__dict__["json"][name]
        except KeyError:
            raise AttributeError(f"this result has no field '{name}'") from None

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.json})

    @property
    def success(self) -> bool:
        """Whether the status is "succeeded". There may still be warnings."""
        return self.status == "succeeded"

    @property
    def paths(self) -> pandas.DataFrame:
        """A column for each control and path, indexed by year, or by t. In a sweep, the values set come before that."""
        pd = _pandas()
        runs = [(run["set"], Result({"result": run}).paths) for run in self.json.get("runs", []) if run.get("paths")]
        if runs:
            keys = [tuple(map(_number, chosen.values())) for chosen, _ in runs]
            return pd.concat([paths for _, paths in runs], keys=keys, names=list(runs[0][0]))
        columns = {name: path for name, path in self.decisions.items() if isinstance(path, np.ndarray) and "=" not in name}
        columns.update({name: np.array(path, dtype=float) for name, path in self.json.get("paths", {}).items()})
        frame = pd.DataFrame({name: pd.Series(path) for name, path in columns.items()}).rename_axis("t")
        for name in [name for name in frame if self.json["legend"].get(name, {}).get("role") == "time"][:1]:
            dates = frame.pop(name)
            frame.index = pd.Index(dates.astype(int) if (dates % 1 == 0).all() else dates, name=name)
        return frame

    @property
    def runs(self) -> pandas.DataFrame:
        """A row for each run of a sweep: the values set, the status, the objective, and each headline number."""
        rows = self._described.get("runs", [])
        return _pandas().DataFrame([{k: v if isinstance(v, str) else _number(v) for k, v in r.items()} for r in rows])

    @property
    def players(self) -> pandas.DataFrame:
        """A row for each player of a game: its payoff, and the most that it was found to gain by deviating."""
        table = _pandas().DataFrame.from_dict(self.__getattr__("players"), orient="index", dtype=float)
        return table.rename_axis("player")

    @property
    def front(self) -> pandas.DataFrame:
        """A row for each point of a Pareto front: its objectives, then its decisions, with an array for a control."""
        names = self.__getattr__("objective_names")
        rows = ({**dict(zip(names, point["objectives"])), **{k: _values(v) for k, v in point["decisions"].items()}}
                for point in self.__getattr__("front"))
        return _pandas().DataFrame(rows).rename_axis("point")

    def paths_at(self, point: int) -> pandas.DataFrame:
        """As ``paths``, the controls and states at one row of ``front``."""
        time = {k: v for k, v in self.json["paths"].items() if self.json["legend"].get(k, {}).get("role") == "time"}
        states = self.json["front_paths"][point] if "front_paths" in self.json else {}
        own = {"decisions": self.__getattr__("front")[point]["decisions"], "paths": {**time, **states}}
        return Result({"result": {**self.json, **own}}).paths

    @property
    def hazards(self) -> pandas.DataFrame:
        """By date, each event's ``hazard`` while none has fired, and the ``cumulative`` chance that it has."""
        return self._by_date(self.__getattr__("hazards"))

    @property
    def bands(self) -> pandas.DataFrame:
        """By date, the percentiles of each path over the simulations, or over the states of the world."""
        return self._by_date(self.__getattr__("bands"))

    def _by_date(self, groups: dict[str, dict[str, Any]]) -> pandas.DataFrame:
        columns = {(name, part): path for name, parts in groups.items() for part, path in parts.items()}
        return _pandas().DataFrame(columns, index=self.paths.index, dtype=float)

    def branch(self, **dates: float) -> pandas.DataFrame:
        """As ``paths``, the history in which just these events fire at these dates, which ``branches`` must list."""
        for each in self.json.get("branches", []):
            if {name: date for name, date in each["events"].items() if date is not None} == dates:
                return Result({"result": {**self.json, "decisions": {}, "paths": each["paths"]}}).paths
        raise TurnpikeError(f"the result has no branch {dates}.\nSolve again with options={{'branches': 'all'}}.")

    @property
    def rule(self) -> pandas.DataFrame:
        """The value and the controls, indexed by the states of a grid."""
        rule = self.__getattr__("rule")
        index = _pandas().MultiIndex.from_product(rule["states"].values(), names=list(rule["states"]))
        return _pandas().DataFrame({"value": rule["value"], **rule["controls"]}, index=index, dtype=float)

    @property
    def run_results(self) -> list[Result]:
        """The whole result of each run of a sweep."""
        return [Result({"result": run}) for run in self.json.get("runs", [])]

    @property
    def progress(self) -> pandas.DataFrame:
        """The best objective and its violation, indexed by the evaluations spent."""
        return _pandas().DataFrame(self.json["progress"], dtype=float).set_index("evaluations")

    def report(self) -> str:
        """The summary with its plots, as one HTML page that needs nothing else."""
        if "view" not in self._described:
            raise TurnpikeError("one run of a sweep has no report.\nAsk for that of the whole sweep.")
        return str(_engine.ask("report", view=self._described["view"]))

    def __repr__(self) -> str:
        return str(self._described.get("summary", f"<run {self.json.get('set')}: {self.status}, {self.objective}>"))

    def _repr_html_(self) -> Optional[str]:
        if "view" not in self._described:
            return None
        # The frame keeps the report's scripts and styles apart from the notebook's.
        frame = '<iframe sandbox="allow-scripts" style="width: 100%; height: 44em; border: 0" srcdoc="{}"></iframe>'
        summary = "<details><summary>{}</summary><pre>{}</pre></details>"
        text = html.escape(repr(self))
        return frame.format(html.escape(self.report())) + summary.format(text.partition("\n")[0], text)


def _number(value: Optional[float]) -> float:
    return math.nan if value is None else float(value)


def _values(value: Any) -> Values:
    return np.array(value, dtype=float) if isinstance(value, list) else _number(value)


def _pandas() -> Any:
    try:
        import pandas
    except ImportError:
        raise ImportError("Tables need pandas: pip install pandas. The numbers are also in result.json.") from None
    return pandas
