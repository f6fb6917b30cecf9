"""A fault in a user's port is bad input: one message, with the port's file and line."""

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
    except Exception as cause:
        from .cases.collection import port_failure

        if error := port_failure(cause):
            raise error from None
        raise
