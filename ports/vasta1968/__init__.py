"""V. J. Vasta, "A Correlation of Latent Heats and Densities of Pure Organic Liquids from Known
Vapor Pressure Data" (1968).

Ports of the two FORTRAN IV programs of Appendix A, which ran on an IBM 360/65. A marker is a
label of the listing, or a count of statements below one. Every real is a single.
"""
