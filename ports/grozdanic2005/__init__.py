"""D. K. Grozdanić, "Heat of vaporization from the corresponding states principle" (2005).

The paper has no listing and names no machine. Markers are its equation numbers, every number
is a double, and the order of operations is that of the printed equations.
"""
