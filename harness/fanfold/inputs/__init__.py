"""Readers for data as people save it. Each gives the clean file's values or names the cause."""

from .text import TextFile

__all__ = ["TextFile"]
