"""Stochastic rounding: how many digits of each figure survive round-off.

study       assembles the answer
estimates   digits, noise, bias and spread of one figure
sampler     runs batches of samples on the cores
tally       statistics that are merged as samples finish
lanes       the machine on which a port carries many samples at once
paths       what happens when lanes disagree
grids       rounding at random to a machine's grid
dice        the random numbers
pairs, functions    arithmetic good to about twice the bits of a float
"""

from .study import sample, sample_job

__all__ = ["sample", "sample_job"]
