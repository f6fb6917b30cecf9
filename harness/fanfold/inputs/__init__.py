"""Readers for data as people save it. Each gives the clean file's values or names the cause."""

from .basic import BasicData, is_basic_data
from .cards import Deck
from .header import Column
from .numbers import shown
from .table import Row, has_header, read_table
from .text import TextFile

__all__ = [
    "BasicData",
    "Column",
    "Deck",
    "Row",
    "TextFile",
    "has_header",
    "is_basic_data",
    "read_table",
    "shown",
]
