"""Compare any two text outputs, figure by figure, at the digits that one of them printed."""

from .comparing import compiled, diff
from .differences import Line, Mismatch, Unmatched
from .results import Diff
from .scanning import Kind, Token, scan

__all__ = ["Diff", "Kind", "Line", "Mismatch", "Token", "Unmatched", "compiled", "diff", "scan"]
