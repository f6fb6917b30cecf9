"""The names in the modules that come with the language. Constants have gfortran's values."""

_BYTES = {"INT8": 1, "INT16": 2, "INT32": 4, "INT64": 8}
_OF_THE_ENVIRONMENT = """CHARACTER_KINDS INTEGER_KINDS LOGICAL_KINDS REAL_KINDS COMPILER_OPTIONS
    COMPILER_VERSION ATOMIC_INT_KIND ATOMIC_LOGICAL_KIND IOSTAT_INQUIRE_INTERNAL_UNIT"""
_OF_C = """C_PTR C_FUNPTR C_NULL_PTR C_NULL_FUNPTR C_LOC C_FUNLOC C_ASSOCIATED C_F_POINTER
    C_F_PROCPOINTER C_SIZEOF C_LONG_DOUBLE C_LONG_DOUBLE_COMPLEX C_FLOAT128 C_INT128_T"""
_CONTROLS = (
    "NULL_CHAR ALERT BACKSPACE FORM_FEED NEW_LINE CARRIAGE_RETURN HORIZONTAL_TAB VERTICAL_TAB"
)

# None marks what is not supported, so that it cannot pass for a variable of implicit type.
STANDARD_MODULES: dict[str, dict[str, int | str | None]] = {
    "ISO_FORTRAN_ENV": {
        **_BYTES,
        **{"REAL32": 4, "REAL64": 8, "REAL128": 16},
        **{"INPUT_UNIT": 5, "OUTPUT_UNIT": 6, "ERROR_UNIT": 0, "IOSTAT_END": -1, "IOSTAT_EOR": -2},
        **{"NUMERIC_STORAGE_SIZE": 32, "CHARACTER_STORAGE_SIZE": 8, "FILE_STORAGE_SIZE": 8},
        **dict.fromkeys(_OF_THE_ENVIRONMENT.split()),
    },
    "ISO_C_BINDING": {
        **{f"C_INT{w}{8 * n}_T": n for n in _BYTES.values() for w in ("", "_LEAST")},
        **dict.fromkeys(f"C_INT_FAST{8 * n}_T" for n in _BYTES.values()),
        **{"C_SHORT": 2, "C_INT": 4, "C_LONG": 8, "C_LONG_LONG": 8, "C_SIZE_T": 8, "C_BOOL": 1},
        **{"C_SIGNED_CHAR": 1, "C_INTPTR_T": 8, "C_PTRDIFF_T": 8, "C_INTMAX_T": 8},
        **{"C_FLOAT": 4, "C_DOUBLE": 8, "C_FLOAT_COMPLEX": 4, "C_DOUBLE_COMPLEX": 8, "C_CHAR": 1},
        **{f"C_{name}": c for name, c in zip(_CONTROLS.split(), "\0\a\b\f\n\r\t\v", strict=True)},
        **dict.fromkeys(_OF_C.split()),
    },
    # Two tests of the first are among the library's functions.
    **{name: {} for name in ("IEEE_ARITHMETIC", "IEEE_EXCEPTIONS", "IEEE_FEATURES")},
}
