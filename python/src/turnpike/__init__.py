"""Global optimization of dynamic economic models and costly functions, on a laptop or a cluster.

>>> import turnpike
>>> round(turnpike.run("dice-1994").objective, 2)
26403.99
"""

from ._client import Client, Job
from ._errors import InputError, TurnpikeError
from ._local import run
from ._minimize import MinimizeResult, minimize
from ._programs import Point, serve
from ._result import Result

__version__ = "0.2.0"
__all__ = [
    "Client", "InputError", "Job", "MinimizeResult", "Point", "Result", "TurnpikeError", "minimize", "run", "serve",
]
