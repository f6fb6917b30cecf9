"""Compare any two text outputs, figure by figure, at the digits that one of them printed."""

from .comparing import diff
from .results import Diff, Line, Mismatch, Unmatched
from .scanning import Figure, Kind, scan

__all__ = ["Diff", "Figure", "Kind", "Line", "Mismatch", "Unmatched", "diff", "scan"]
