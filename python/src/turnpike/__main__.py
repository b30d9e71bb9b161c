"""``python -m turnpike`` is the ``turnpike`` command."""

from ._launcher import main

main()
