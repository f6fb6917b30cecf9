"""P. N. Notwick, "Densities of Polar and Non-Polar Compounds and Their Mixtures" (1974).

`pure` and `mixture` port the FORTRAN programs of Appendices B and C. A marker there is the card
number of the listing, and every real is a single. The thesis prints no listing for the other
calculations, which `programs` reaches through the setting `analysis`.
"""
