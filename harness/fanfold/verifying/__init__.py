"""Computed figures against printed ones, and the verdict on each."""

from .comparison import Comparison
from .verification import DEFAULT_MACHINES, Outcome, Verification, check, tally

__all__ = ["DEFAULT_MACHINES", "Comparison", "Outcome", "Verification", "check", "tally"]
