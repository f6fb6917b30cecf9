"""Bounds on input, far above real use, so that a slip is refused at once and cannot hang."""

FILE_BYTES = 200_000_000
LINE_LENGTH = 100_000
NUMBER_DIGITS = 2_000
NUMBER_EXPONENT = 9_999
MP_DIGITS = 2_000
BINARY_BITS = 8_192
SAMPLES = 1_000_000
TABLE_ROWS = 100_000
