"""How each compiler's run-time library read and wrote.

The look of a printed number is not here: it belongs to the machine's OutputStyle.
"""

import re
from dataclasses import dataclass, replace
from typing import Literal

# The ways in which people type CDC's 7/8/9 card, which ends a section of the input.
END_CARD = re.compile(r"(?:[*/.#~]?W?EOR|7[/-]8[/-]9|~)(?:[ ,]+\d{1,2})? *(?: {60}.*)?", re.I)


@dataclass(frozen=True)
class InputOutputHabits:
    """The defaults are gfortran's."""

    # Units
    readers: tuple[int, ...] = (5,)
    printers: tuple[int, ...] = (6, 5)  # programs for a terminal write to the unit that they read
    messages: int | None = 0  # standard error
    star_is_a_unit: bool = True  # OPEN of unit 5 or 6 takes READ * or PRINT with it
    recl_in_words: bool = False  # of an unformatted record; otherwise it is in characters
    reads_end_cards: bool = False  # a 7/8/9 card in the input is the end of a file, once
    # Input fields
    blanks_are_zeros: bool = False
    punched: bool = False  # a short line is a card with blanks, and a comma does not end a field
    repairs_fields: bool = False  # a stray character is read as zero, and the run goes on
    exponents_in_f: bool = True
    blank_is_minus_zero: bool = False
    # Other fields
    pads_text: bool = False  # a wide A field is filled out before its last characters are taken
    g_zero_as_e: bool = False  # before Fortran 90, G printed a zero with an exponent
    all_bits: bool = False  # Z and O print leading zeros, and lose digits that have no room
    text_in_one_word: bool = False  # A uses only the first word of a double
    logical_width: int = 1  # of an L field that has none
    # List-directed and NAMELIST records
    converts_constants: bool = False  # 3. may be read into an integer, and 'AB' into any number
    line_width: int | None = None
    namelist: Literal["gfortran", "ibm", "cdc"] = "gfortran"
    namelist_mark: str = "&"


_PERIOD = InputOutputHabits(
    messages=None,
    logical_width=2,
    g_zero_as_e=True,
    pads_text=True,
    converts_constants=True,
    star_is_a_unit=False,
    recl_in_words=True,
    line_width=132,
    namelist="cdc",
    namelist_mark="$",
)
_CARDS = replace(_PERIOD, blanks_are_zeros=True, punched=True, all_bits=True)
_IBM = replace(_CARDS, recl_in_words=False, namelist="ibm", namelist_mark="&")
_OS360 = replace(_IBM, repairs_fields=True)
_DEC = replace(_PERIOD, blanks_are_zeros=True, line_width=80)

HABITS = {
    "gfortran": InputOutputHabits(),
    # 5 and 6 are kept beside BOS's own units, so that any deck can be tried on its machine.
    "bos": replace(_IBM, readers=(5, 1), printers=(6, 5, 3)),
    "g": _OS360,
    "h": _OS360,
    "ibftc": replace(
        _OS360,
        exponents_in_f=False,
        blank_is_minus_zero=True,
        text_in_one_word=True,
        namelist_mark="$",
    ),
    "univac": _CARDS,
    "cdc": replace(_CARDS, reads_end_cards=True),
    "cft": replace(_PERIOD, readers=(5, 100), printers=(6, 5, 101), all_bits=True),
    "f10": replace(_DEC, readers=(5, 2), printers=(6, 5, 3), all_bits=True, namelist="ibm"),
    "pdp11": replace(_DEC, printers=(6, 5, 7)),
    "vax": _DEC,
}
