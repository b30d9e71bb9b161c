"""What the package raises."""


class TurnpikeError(Exception):
    """Something is wrong with Java, the engine, a disk or a master. The message says what to do."""

    __module__ = "turnpike"


class InputError(TurnpikeError, ValueError):
    """A model, an argument or a token is wrong. The message names the place, the cause and a remedy."""

    __module__ = "turnpike"
