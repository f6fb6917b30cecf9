"""A fault in a user's port is bad input: one message, with the port's file and line."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from .errors import InputError


@contextmanager
def port_faults_as_input_errors() -> Iterator[None]:
    """A fault of the harness itself keeps its traceback."""
    try:
        yield
    except InputError:
        raise
    except (Exception, SystemExit) as cause:
        if error := _in_a_port(cause):
            raise error from None
        raise


def _in_a_port(cause: Exception | SystemExit) -> InputError | None:
    if f"{__package__}.cases.collection" not in sys.modules:  # no port is loaded: stay quick
        return None
    from .cases.collection import port_failure

    if isinstance(cause, SystemExit):  # a STOP translated so would pass for a success
        advice = RuntimeError("a port ends with `return`, and may not exit")
        cause = advice.with_traceback(cause.__traceback__)
    return port_failure(cause)
