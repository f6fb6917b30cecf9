"""E. C. Penski, "Vapor Pressure Data Analysis Methodology, Statistics, and Applications" (1992).

A port of ANT592.BAS (Appendix G), which ran under GW-BASIC with /D. Markers are its line
numbers. A name that ends in # there is a double here; any other is a single.
"""
