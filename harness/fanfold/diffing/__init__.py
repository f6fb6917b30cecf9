"""Compare any two text outputs, figure by figure, at the digits that one of them printed."""

from .comparing import diff
from .differences import Line, Mismatch, Unmatched
from .results import Diff
from .scanning import Figure, Kind, scan

__all__ = ["Diff", "Figure", "Kind", "Line", "Mismatch", "Unmatched", "diff", "scan"]
