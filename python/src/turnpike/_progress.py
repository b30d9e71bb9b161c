"""A progress bar, where tqdm is installed."""

import sys
from typing import Any, Optional

_QUIET_SECONDS = 1


class Progress:
    """With ``wanted`` left as None, it shows in a notebook or a terminal, once a second has passed."""

    def __init__(self, wanted: Optional[bool]) -> None:
        self._bar: Any = None
        if wanted or (wanted is None and ("ipykernel" in sys.modules or (sys.stderr and sys.stderr.isatty()))):
            try:
                from tqdm import tqdm
            except ImportError:
                return
            self._bar = tqdm(unit=" evaluations", delay=0 if wanted else _QUIET_SECONDS, miniters=0)

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *error: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def show(self, message: dict[str, Any]) -> None:
        if self._bar is not None and "progress" in message:
            state = message["progress"]
            best = "" if state["objective"] is None else f"best {state['objective']:.10g}"
            self._bar.set_postfix_str(", ".join(part for part in (best, state["note"]) if part), refresh=False)
            self._bar.update(state["evaluations"] - self._bar.n)
