"""The library's names: what each computes, and for which types."""

from dataclasses import dataclass

from ...runtime.fortran.types import (
    CHARACTER,
    COMPLEX,
    DOUBLE,
    DOUBLE_COMPLEX,
    INTEGER,
    LOGICAL,
    REAL,
    Type,
)
from ..typed.nodes import BITS

CONVERSIONS = ("convert", "complex")
MODEL_INTEGERS = ("RADIX", "DIGITS", "MINEXPONENT", "MAXEXPONENT", "PRECISION", "RANGE")
ENQUIRIES = ("HUGE", "TINY", "EPSILON", "ROUNDS$", *MODEL_INTEGERS)  # about a type, and no value


@dataclass(frozen=True)
class Intrinsic:
    """`takes` is the type of the specific function; any other makes the name a generic one."""

    function: str
    takes: Type | None
    gives: Type | None  # None: the type of the arguments
    least: int = 1
    most: int = 1


def _family(function: str, names: str, count: int = 1, most: int = 0) -> dict[str, Intrinsic]:
    """Names for integer, real, double, complex and double complex, with a dash for none."""
    types = (INTEGER, REAL, DOUBLE, COMPLEX, DOUBLE_COMPLEX)
    return {
        name: Intrinsic(function, type, None, count, most or count)
        for spellings, type in zip(names.split(), types, strict=False)
        for name in spellings.split("/")
        if name != "-"
    }


def _named(names: str, intrinsic: Intrinsic) -> dict[str, Intrinsic]:
    return dict.fromkeys(names.split(), intrinsic)


_MANY = 500

# A name that ends in F is FORTRAN II's, where X marks a whole result.
INTRINSICS = {
    **_family("sqrt", "- SQRT/SQRTF DSQRT CSQRT CDSQRT/ZSQRT"),
    **_family("exp", "- EXP/EXPF DEXP CEXP CDEXP/ZEXP"),
    **_family("log", "- ALOG/LOG/LOGF DLOG CLOG CDLOG/ZLOG"),
    **_family("log10", "- ALOG10/LOG10/LOG10F DLOG10"),
    **_family("sin", "- SIN/SINF DSIN CSIN CDSIN/ZSIN"),
    **_family("cos", "- COS/COSF DCOS CCOS CDCOS/ZCOS"),
    **_family("tan", "- TAN/TANF DTAN"),
    **_family("cotan", "- COTAN/COT DCOTAN/DCOT"),
    **_family("asin", "- ASIN/ARSIN/ASINF DASIN/DARSIN"),
    **_family("acos", "- ACOS/ARCOS/ACOSF DACOS/DARCOS"),
    **_family("atan", "- ATAN/ATANF DATAN"),
    **_family("atan2", "- ATAN2 DATAN2", 2),
    **_family("sinh", "- SINH DSINH"),
    **_family("cosh", "- COSH DCOSH"),
    **_family("tanh", "- TANH/TANHF DTANH"),
    **_family("erf", "- ERF DERF"),
    **_family("erfc", "- ERFC DERFC"),
    **_family("gamma", "- GAMMA DGAMMA"),
    **_family("loggamma", "- ALGAMA/LGAMMA DLGAMA"),
    **_family("sind", "- SIND DSIND"),
    **_family("cosd", "- COSD DCOSD"),
    **_family("tand", "- TAND DTAND"),
    **_family("asind", "- ASIND DASIND"),
    **_family("acosd", "- ACOSD DACOSD"),
    **_family("atand", "- ATAND DATAND"),
    **_family("atan2d", "- ATAN2D DATAN2D", 2),
    **_family("asinh", "- ASINH DASINH"),
    **_family("acosh", "- ACOSH DACOSH"),
    **_family("atanh", "- ATANH DATANH"),
    **_family("cbrt", "- CBRT DCBRT"),
    **_family("abs", "IABS/IIABS/JIABS/XABSF ABS/ABSF DABS CABS CDABS/ZABS"),
    **_family("aint", "- AINT/INTF DINT"),
    **_family("anint", "- ANINT DNINT"),
    **_family("mod", "MOD/IMOD/JMOD/XMODF AMOD/MODF DMOD", 2),
    **_family("sign", "ISIGN/IISIGN/JISIGN/XSIGNF SIGN/SIGNF DSIGN", 2),
    **_family("dim", "IDIM/XDIMF DIM/DIMF DDIM", 2),
    **_family("max", "MAX0/MAX/IMAX0/JMAX0/XMAX0F AMAX1/MAX1F DMAX1", 2, _MANY),
    **_family("min", "MIN0/MIN/IMIN0/JMIN0/XMIN0F AMIN1/MIN1F DMIN1", 2, _MANY),
    **_family("conjugate", "- - - CONJG DCONJG"),
    **_family("imag", "- - - AIMAG/IMAG DIMAG"),
    **_named("AMAX0 MAX0F", Intrinsic("max", INTEGER, REAL, 2, _MANY)),
    **_named("AMIN0 MIN0F", Intrinsic("min", INTEGER, REAL, 2, _MANY)),
    **_named("MAX1 XMAX1F", Intrinsic("max", REAL, INTEGER, 2, _MANY)),
    **_named("MIN1 XMIN1F", Intrinsic("min", REAL, INTEGER, 2, _MANY)),
    **_named(
        "INT IFIX IINT JINT IIFIX JIFIX XINTF XFIXF HFIX", Intrinsic("convert", REAL, INTEGER)
    ),
    **_named("IDINT JIDINT", Intrinsic("convert", DOUBLE, INTEGER)),
    **_named("FLOAT FLOATF FLOATI FLOATJ", Intrinsic("convert", INTEGER, REAL)),
    **_named("REAL SNGL", Intrinsic("convert", DOUBLE, REAL)),
    **_named("DBLE DFLOAT DFLOTI DFLOTJ DREAL", Intrinsic("convert", REAL, DOUBLE)),
    "CMPLX": Intrinsic("complex", REAL, COMPLEX, 1, 2),
    "DCMPLX": Intrinsic("complex", DOUBLE, DOUBLE_COMPLEX, 1, 2),
    **_named("NINT ININT JNINT", Intrinsic("nint", REAL, INTEGER)),
    "IDNINT": Intrinsic("nint", DOUBLE, INTEGER),
    "DPROD": Intrinsic("dprod", REAL, DOUBLE, 2, 2),
    "CHAR": Intrinsic("char", INTEGER, CHARACTER),
    "ICHAR": Intrinsic("ichar", CHARACTER, INTEGER),
    "LEN": Intrinsic("len", CHARACTER, INTEGER),
    **_named("LEN_TRIM LNBLNK", Intrinsic("len_trim", CHARACTER, INTEGER)),
    "TRIM": Intrinsic("trim", CHARACTER, CHARACTER * 0),
    **{n: Intrinsic(n.lower(), REAL, None) for n in ("HUGE", "TINY", "EPSILON")},
    **{n: Intrinsic(n.lower(), REAL, INTEGER) for n in MODEL_INTEGERS},
    "ROUNDS$": Intrinsic("rounds", REAL, INTEGER),  # for DLAMCH: 1, or 0 if results are chopped
    "INDEX": Intrinsic("index", CHARACTER, INTEGER, 2, 2),
    **{n: Intrinsic(n.lower(), CHARACTER, LOGICAL, 2, 2) for n in ("LGE", "LGT", "LLE", "LLT")},
}

# Compilers put these in line, so a routine of the program with such a name counts only if it is
# declared EXTERNAL. Any other name was linked, and the program's own routine came first.
_IN_LINE = """ABS IABS DABS AINT INT IDINT MOD AMOD MAX0 MAX1 AMAX0 AMAX1 DMAX1 MIN0 MIN1 AMIN0
    AMIN1 DMIN1 FLOAT IFIX SIGN ISIGN DSIGN DIM IDIM SNGL REAL AIMAG DBLE CMPLX CONJG"""
STANDARD = frozenset(_IN_LINE.split())

# The vendors' functions and subroutines. `fanfold.runtime.fortran.vendor` has each, under its own
# name unless another is given. Arguments are converted to the type that it takes, if it has one.
VENDOR_FUNCTIONS = {
    **{  # DEC puts I or J before these names, for a short or a long integer
        prefix + name: Intrinsic(name.lower(), BITS, INTEGER, 2, 2)
        for name in ("IAND", "IOR", "IEOR", "ISHFT", "IBSET", "IBCLR")
        for prefix in ("", "I", "J")
    },
    **_named("LSHIFT SHIFTL SHFTL", Intrinsic("ishft", BITS, INTEGER, 2, 2)),
    **_named("SHIFTR SHFTR", Intrinsic("shiftr", BITS, INTEGER, 2, 2)),
    **_named("RSHIFT SHIFTA", Intrinsic("rshift", BITS, INTEGER, 2, 2)),
    **_named("IBITS ISHFTC", Intrinsic("", BITS, INTEGER, 3, 3)),
    "BTEST": Intrinsic("", BITS, LOGICAL, 2, 2),
    **_named("AND LAND", Intrinsic("iand", BITS, BITS, 2, _MANY)),
    **_named("OR LOR", Intrinsic("ior", BITS, BITS, 2, _MANY)),
    **_named("XOR LXOR", Intrinsic("ieor", BITS, BITS, 2, 2)),
    **_named("NOT INOT JNOT COMPL LCOMPL", Intrinsic("compl", BITS, BITS)),
    "BOOL": Intrinsic("ior", BITS, BITS),
    "SHIFT": Intrinsic("", BITS, BITS, 2, 2),
    "MASK": Intrinsic("", BITS, BITS),
    "FLD": Intrinsic("", BITS, BITS, 3, 3),
    "SET_FLD": Intrinsic("", BITS, BITS, 4, 4),  # what an assignment to FLD becomes
    **_named("LOC LOCF", Intrinsic("loc", None, INTEGER)),
    **_named("EOF UNIT", Intrinsic("", INTEGER, REAL)),
    "LENGTH": Intrinsic("", INTEGER, INTEGER),
    **_named("SECOND SECNDS ETIME DTIME CPUTIM", Intrinsic("second", None, REAL, 0, 1)),
    **_named("TIME MCLOCK", Intrinsic("time", None, INTEGER, 0, 1)),
    "IARGC": Intrinsic("", None, INTEGER, 0, 0),
    **_named("OVERFL DVCHK SSWTCH SLITET", Intrinsic("", INTEGER, INTEGER, 0, 1)),
    "RAN": Intrinsic("", None, REAL),
    "RANF": Intrinsic("", None, REAL, 0, 1),
    "RAND": Intrinsic("", INTEGER, REAL, 0, 1),
    "IRAND": Intrinsic("", INTEGER, INTEGER, 0, 1),
}

_CONSOLE = "EXIT ABORT OVERFL DVCHK SLITE SLITET SSWTCH ERRSET DUMP PDUMP"
_CLOCKS = "SECOND TIME DATE IDATE ITIME FDATE DATE_AND_TIME SYSTEM_CLOCK"
_OTHERS = "MVBITS RANSET SRAND GETARG OPENMS READMS WRITMS BUFFER_IN BUFFER_OUT"
_IDLE = "FLUSH XUFLOW UNDERZ TRAPS ERRTRA STRACE REMARK CLOSMS"
VENDOR_SUBROUTINES = {
    **{name: f"call_{name.lower()}" for name in f"{_CONSOLE} {_CLOCKS} {_OTHERS}".split()},
    **dict.fromkeys(("CPU_TIME", "CPUTIM", "ETIME", "CLOCK"), "call_second"),
    **dict.fromkeys(_IDLE.split(), "call_nothing"),
}
