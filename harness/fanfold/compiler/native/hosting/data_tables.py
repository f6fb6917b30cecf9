"""DATA of plain numbers, put straight into the cells.

A program may have tens of thousands, and to write and compile an errand for them is slow.
"""

import re
from decimal import Decimal
from typing import Any

from ....machines import Machine
from ....runtime.fortran.types import DOUBLE, INTEGER, REAL
from ...typed import nodes as t
from ..flat import memory_map as m
from ..flat.instructions import Initialise
from .held_variables import Holdings

_PLAIN = re.compile(r"[0-9.]+(E[+-]?[0-9]{1,2})?")


def fill(data: Initialise, holdings: Holdings) -> bool:
    """Whether it has set them all. If not, an errand may simply set them all again."""
    if not data.is_table:
        return False
    memory, map, machine = holdings.memory, holdings.map, holdings.codec.machine
    for each in data.initials:
        place, value = map.places[each.target.symbol], _number(each.value, machine)
        if value is None or each.value.type != place.type:
            return False
        if isinstance(place, m.Listed):
            first, end, words = place.cell + 1, place.cell + place.count, 1
        elif isinstance(place, m.Stored) and not place.address % map.dialect.characters:
            first = place.cell + place.address // map.dialect.characters
            end, words = place.end, place.type.size // 4
        else:
            return False
        first += each.position * words
        for cell in range(first, first + each.count * words, words):
            if cell + words > end or memory.tags[cell] or memory.tags[cell + words - 1]:
                return False
            memory.put(cell, value)
            if words == 2:
                memory.tags[cell + 1] = m.SECOND_WORD
    return True


def _number(value: t.Expression, machine: Machine) -> Any:
    match value:
        case t.Constant("real", numeral) if value.type in (REAL, DOUBLE):
            kind = machine.Single if value.type == REAL else machine.Double
            is_plain = len(numeral) < 40 and _PLAIN.fullmatch(numeral)  # and so needs no checks
            return kind.from_decimal(Decimal(numeral)) if is_plain else kind.convert(numeral)
        case t.Constant("integer", n) if value.type == INTEGER and abs(n) < 2**31:
            return n
        case t.Operation("-", [operand]) if (size := _number(operand, machine)) is not None:
            return -size
        case t.Convert(t.Constant("integer", n)) if value.type in (REAL, DOUBLE):
            return (machine.single if value.type == REAL else machine.double)(n)
    return None
