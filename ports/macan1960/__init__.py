"""J. W. Macan, "Computer Evaluation of Binary Vapor-Liquid Equilibrium Data" (1960).

The program ran on an ALWAC III-E. The thesis has no listing, so a marker is the number of an
equation. The order of operations, and which steps are carried in double length, were chosen by
a search on the thesis's own tables.
"""
