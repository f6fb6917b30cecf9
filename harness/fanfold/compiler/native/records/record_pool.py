"""What the code and Python share about a run's records, and the kernels that the code calls.

An instruction may be given up halfway, for Python to do. So a kernel changes nothing that lasts but
`count`, and whatever it logs from there on; and `count` holds only once the instruction commits.
"""

from ctypes import POINTER, Structure, c_int64, c_void_p
from typing import Annotated, Any

from ..flat.memory_map import DOUBLE
from .kernel_language import Address, beyond, external, laid_out, memmove

# Operations. WIDEN is no step of its own: a single meets a double. FIX and those after it decide.
READ, FLOAT, CONVERT, WIDEN, NEGATE, ABS, ADD, SUBTRACT, MULTIPLY, DIVIDE = range(10)
POWER, FUNCTION, FIX, COMPARE, IS_NONZERO = range(10, 15)
FUNCTIONS = (  # a FUNCTION's detail is its place here
    *("sqrt", "exp", "log", "log10", "sin", "cos", "tan", "asin", "acos", "atan"),
    *("sinh", "cosh", "tanh", "atan2", "power"),
)
FIRST_OF_TWO = FUNCTIONS.index("atan2")  # arguments
AS_OPERAND = 1  # the detail of a FLOAT that the source does not ask for
RELATIONS = ("", "lt", "eq", "le", "gt", "ne", "ge")  # the bits of a detail: less, equal, greater
UNDECIDED = 1 << 40


@laid_out
class Site(Structure):
    """One operation of the program."""

    operation: int
    tag: int  # of its result, or of what it decides about
    detail: int  # a power, a function or a relation
    literal: Address  # its record, once Python has made it
    mark: int  # a study's own


@laid_out
class Pool(Structure):
    """A study's kernels have more fields after these."""

    count: int
    committed: int
    sites: Annotated[list[Site], POINTER(Site)]
    sizes: Annotated[list[int], c_int64 * (DOUBLE + 1)]  # of a record, in bytes, by tag
    scratch: Address  # for the results within one instruction
    stride: int
    store: Address  # for the cells' records
    used: int  # bytes of that
    records: int
    room: int  # the records that there may be


def case_of(operation: int, tag: int, detail: int) -> int:
    """A kernel, which Python calls too."""
    return (detail << 8) | (operation << 3) | tag


def holds(relation: int, sign: int) -> int:
    return (relation >> (sign + 1)) & 1


# Each study has these two. They give None and UNDECIDED for what they leave to Python.


@external
def operate(pool: Pool, site: Site, out: Address, a: Address, b: Address, n: int) -> Address: ...


@external
def decide(pool: Pool, site: Site, a: Address, b: Address) -> int:
    raise NotImplementedError


# Nothing is due on a path that is not taken, or after a check has failed.


def result_at(
    is_due: bool, pool: Pool, site: int, place: int, a: Address, b: Address, n: int
) -> Address:
    out = beyond(pool.scratch, place * pool.stride)
    return operate(pool, pool.sites[site], out, a, b, n) if is_due else None


def decision_at(is_due: bool, pool: Pool, site: int, a: Address, b: Address) -> int:
    return decide(pool, pool.sites[site], a, b) if is_due else UNDECIDED


def copy_of(is_due: bool, pool: Pool, tag: int, place: int, x: Address) -> Address:
    out = beyond(pool.scratch, place * pool.stride)
    return memmove(out, x, pool.sizes[tag]) if is_due else None


def has_room(pool: Pool) -> bool:
    return pool.records <= pool.room


def keep(pool: Pool, tag: int, slot: Annotated[list[Any], POINTER(c_void_p)], x: Address) -> None:
    """A cell gets its record of each precision when it first needs one."""
    if not slot[0]:
        slot[0] = beyond(pool.store, pool.used)
        pool.used += pool.sizes[tag]
        pool.records += 1
    memmove(slot[0], x, pool.sizes[tag])


def commit(pool: Pool) -> None:
    pool.committed = pool.count


CALLED = result_at, decision_at, copy_of, has_room, keep, commit
