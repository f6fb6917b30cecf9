"""A kernel is a Python function that is compiled, and never called by Python.

An `int` has 64 bits and wraps, and `long` gives 128. `//` is for operands that are not negative.
A variable keeps the type of its first value. A structure or a row is passed by its address, `None`
is no address, and calling a structure's class makes room for one until the kernel returns.
Subscripts are not checked: a kernel's come from its own sizes, and never from a source.
"""

import ctypes
from collections.abc import Callable
from typing import Annotated, Any, TypeVar, get_origin, get_type_hints

Function = TypeVar("Function", bound=Callable[..., Any])
Layout = TypeVar("Layout", bound=type[ctypes.Structure])

Address = Annotated[Any, ctypes.c_void_p]
_SCALARS = {int: ctypes.c_int64, float: ctypes.c_double, bool: ctypes.c_bool}


def c_type(annotation: Any) -> Any:
    """A type that is none of Python's is given as `Annotated[..., ITS_CTYPE]`."""
    if get_origin(annotation) is Annotated:
        return annotation.__metadata__[0]
    return _SCALARS.get(annotation, annotation)


def laid_out(kind: Layout) -> Layout:
    """Give a structure the fields that it annotates."""
    hints = get_type_hints(kind, include_extras=True)
    kind._fields_ = [(name, c_type(hints[name])) for name in vars(kind)["__annotations__"]]
    return kind


def external(function: Function) -> Function:
    """Another module defines it, or the C library does."""
    vars(function)["is_external"] = True
    return function


def long(n: int) -> int:
    raise NotImplementedError


def beyond(start: Any, count: int) -> Any:
    """The address so many bytes on."""
    raise NotImplementedError


@external
def memmove(to: Address, source: Address, count: int) -> Address: ...


@external
def ldexp(x: float, exponent: Annotated[int, ctypes.c_int32]) -> float:
    raise NotImplementedError


@external
def log10(x: float) -> float:
    raise NotImplementedError
