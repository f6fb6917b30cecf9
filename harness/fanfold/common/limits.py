"""Bounds on input, far above real use, so that a slip is refused at once and cannot hang."""

FILE_BYTES = 200_000_000
LINE_LENGTH = 100_000
NUMBER_DIGITS = 2_000
NUMBER_EXPONENT = 9_999
MP_DIGITS = 2_000
BINARY_BITS = 8_192
SAMPLES = 1_000_000
TABLE_ROWS = 100_000

# Sources, and their runs
SOURCE_LINES = 500_000
ARCHIVE_FILES = 10_000
NESTING = 100  # of brackets in a statement
TERMS = 2_000  # in a row, in one expression
BLOCK_NESTING = 50  # of loops and IF blocks
STORAGE_WORDS = 50_000_000
DATA_ELEMENTS = 1_000_000  # set by one implied DO
STEPS = 50_000_000  # passes through loops; --steps lifts it
SOURCE_STEPS = 1_000_000_000  # of a FORTRAN source, of which STEPS may be of loops with no count
OPEN_STEPS = 5_000_000  # through loops with no count, in a study or a person's own port
UNPROMPTED_WRITES = 250_000  # with no input and no long counted loop between them; --steps lifts it
CALL_DEPTH = 5_000  # of routines or GOSUBs
PRINTED_LINES = 1_000_000
PRINTED_FIGURES = 2_000_000
WRITTEN_FILES = 1_000
UNITS = 10_000

GIVEN_UP = "given up as an endless loop"  # begins the message of a run that has met one of these
