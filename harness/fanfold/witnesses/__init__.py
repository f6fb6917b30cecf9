"""The period sources as witnesses: the line map, and runs under gfortran and PC-BASIC."""
