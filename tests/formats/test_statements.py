"""Files, units and the dialects' habits. Expected values are the standard's, or recorded runs'."""

import os
import random
from collections import Counter
from functools import partial

import pytest

from fanfold.formats.format_grammar import FormatError, check_format
from fanfold.machines import Stop
from fanfold.runtime.fortran.io import Format, Namelist
from fanfold.runtime.fortran.types import CHARACTER, COMPLEX, DOUBLE, INTEGER, LOGICAL, REAL


@pytest.mark.parametrize(
    ("form", "values", "expected"),
    [
        ("(1X3HA,)2I2'B'1H )", (1, 2), " A,) 1 2B "),
        ("( 1 X , I 1 0 )", (7,), "          7"),
        ("(*A'B**C*I2)", (1,), "A'BC 1"),
        ('(i2 3habc,"x""y")', (1,), ' 1abcx"y'),
        ("(I2,2/X,I2) 00000120 (((", (1, 2), " 1\n\n  2"),
        ("(3HABC,-2X,1HD)", (), "ADC"),
        ("(I,L,A)", (1, True, "ab"), "           1Tab"),
        ("(*(I2,:,','))", (1, 2, 3), " 1, 2, 3"),
        ("(999999I2)", (1, 2), " 1 2"),
        ("(I2,(I3),I4)", (1, 2, 3, 4, 5), " 1  2   3\n  4   5"),
        ("(I5,T3,'x')", (12345,), "12x45"),
        ("(I0,T2,'x')", (123,), "1x3"),
    ],
)
def test_formats_as_people_wrote_them(session, form, values, expected):
    run = session()
    run.write(6, form, "", *values)
    assert run.printed == expected + "\n"


@pytest.mark.parametrize(
    ("form", "cause"),
    [
        ("I5", "begins with a bracket"),
        ("(I5", "closing bracket is missing"),
        ("(I5,9HAB)", "9H runs past the end"),
        ("(I5,'AB)", "no closing '"),
        ("(I5,J3)", "at 'J3\\)': this is not an edit descriptor"),
        ("(I5) X", "follows the FORMAT's last bracket"),
        ("(<N>I5)", "angle brackets"),
        ("(I9999999)", "too large"),
        ("(99999(99999(1P)))", "repeated too often"),
        ("(" * 200 + ")" * 200, "nested"),
    ],
)
def test_bad_formats(form, cause):
    with pytest.raises(FormatError, match=cause):
        check_format(form)


def test_a_bad_format_stops_the_statement_that_uses_it(session):
    with pytest.raises(Stop, match="no closing"):
        session().write(6, Format("(*TEXT)"))


def test_a_list_that_no_field_can_take_stops(session):
    with pytest.raises(Stop, match="no field"):
        session().write(6, "('A')", "K", 1)


def test_every_value_is_a_figure_named_after_its_variable(session):
    run = session()
    table = run.array("T", INTEGER, 2, 2)
    table.fill(1, 2, 3, 4)
    (z,) = run.read("(1.5,2)", "*", COMPLEX)
    run.write(6, "(7I2,2F4.1)", "K T V Z", 9, table, [None, 5, 6], z)
    run.write(6, "*", "K", 8)
    texts = {name: figure.text.strip() for name, figure in run.out.figures.items()}
    names = ["K", "T[1/1]", "T[2/1]", "T[1/2]", "T[2/2]", "V[1]", "V[2]", "Z[re]", "Z[im]", "K#2"]
    assert texts == dict(zip(names, [*"9123456", "1.5", "2.0", "8"], strict=True))


def test_a_machine_with_one_wide_precision_lists_doubles(session):
    run = session(machine="float64")
    run.write(6, "*", "X", run.m.double(1) / 3)
    assert run.printed.strip() == "0.33333333333333331"


@pytest.mark.parametrize(
    ("dialect", "expected"), [("f10", " 0.0000000E+00"), ("gfortran", "  0.000000    ")]
)
def test_zero_in_a_g_field(session, dialect, expected):
    run = session(dialect)
    run.write(6, "(G14.7)", "X", run.m.single(0))
    assert run.printed == expected + "\n"


def test_no_text_is_made_while_the_program_runs(session):
    run = session()
    (z,) = run.read("(1.5,2)", "*", COMPLEX)
    run.write(6, "(F8.2,T4,G9.2,TL3,'x',F0.1,2X,A)", "A B C D", z.real, z.real, z.real, "y")
    run.write(6, "*", "A Z", z.real, z)
    run.write(9, "(F8.2)", "A", z.real)
    made = [name for name, figure in run.out.figures.items() if "text" in vars(figure)]
    assert made == ["C"]  # it is of no fixed width, and prints over another


def test_text_read_into_a_format_lasts_for_one_run(session):
    title = Format("(6H TITLE)")
    first, second = session(cards=" OTHER\n"), session()
    first.read(5, title)
    for run in (first, second):
        run.write(6, title)
    assert (first.printed, second.printed) == (" OTHER\n", " TITLE\n")


def test_a_format_in_an_array(session):
    run = session("g", cards="(1X,I3,2HAB)\n")
    form = run.array("FMT", REAL, 60)
    run.read(5, "(3A4)", form.at(1), form.at(2), form.at(3))
    run.write(6, form, "K", 12)
    assert run.printed == "  12AB\n"


@pytest.mark.parametrize(
    ("dialect", "expected"), [("gfortran", [12, 1]), ("g", [1020, 1000]), ("vax", [1020, 1])]
)
def test_blanks_in_a_field(session, dialect, expected):
    run = session(dialect, cards=" 1 2  1\n", machine="ieee")
    assert run.read(5, "(2I5)", INTEGER, INTEGER) == expected


def test_a_number_short_of_its_field_gives_a_warning(session):
    run = session("g", cards="5\n")
    assert run.read(5, "(I3)", INTEGER) == [500]
    assert list(run.out.warnings) == [
        "cards, line 1: blanks are zeros in this dialect, so '5' is read as 500"
    ]


def test_a_bad_field_stops_or_is_repaired(session, flags):
    with pytest.raises(Stop, match=r"cards, line 1, columns 3-7 \(I5\): '1X2' is not a whole"):
        session("bos", cards="    1X2\n").read(1, "(2X,I5)", INTEGER)
    assert session("g", cards="  1X2\n").read(5, "(I5)", INTEGER) == [102]
    assert "is read as 102" in flags[0]
    run = session(cards="1 X\n")
    assert run.read(5, "(2I2)", INTEGER, INTEGER, old=(7, 8), err=True) == [1, 8]
    assert (run.failed, run.ended) == (True, False)


def test_the_7094_reads_a_blank_as_minus_zero_and_no_exponent_under_f(session):
    run = session("ibftc", cards="         15E-01\n")
    run.write(6, "(I3,F8.3)", "", *run.read(5, "(I5,F10.3)", INTEGER, REAL))
    assert run.printed == " -0 150.001\n"


def test_the_end_of_the_cards(session):
    run = session(cards="1\n")
    run.read(5, "*", INTEGER)
    assert run.read(5, "*", INTEGER, old=[3], end=True) == [3]
    assert (run.ended, run.status) == (True, -1)
    with pytest.raises(Stop, match=r"past the end of cards \(1 line\)"):
        run.read(5, "*", INTEGER, err=True)


def test_a_program_that_tests_for_the_end_passes_it_once(session):
    run = session()
    run.test_for_ends()
    run.read(5, "(I1)", INTEGER)
    assert run.eof(5)
    run.read(5, "(I1)", INTEGER)
    with pytest.raises(Stop, match="nothing to read"):
        run.read(5, "(I1)", INTEGER)


def test_the_first_unknown_unit_to_be_read_is_the_reader(session):
    run = session(cards="1\n2\n")
    assert run.read(2, "*", INTEGER) + run.read(5, "*", INTEGER) == [1, 2]
    with pytest.raises(Stop, match="--unit 3=FILE"):
        run.read(3, "*", INTEGER)


def test_a_tape_with_two_files(session):
    run = session("g")
    run.write(8, None, "K", 1)
    run.endfile(8)
    run.write(8, None, "K", 2)
    run.rewind(8)
    found = [run.read(8, None, INTEGER, old=[0], end=True)[0] for _ in range(4)]
    assert found == [1, 0, 2, 0]
    run.backspace(8)
    run.backspace(8)
    assert run.read(8, None, INTEGER) == [2]
    assert run.out.files == {}


def test_writing_drops_the_rest_of_a_tape(session):
    run = session()
    run.write(8, "(I1)", "", 1, 2, 3)
    run.rewind(8)
    run.write(8, "(I1)", "", 4)
    run.rewind(8)
    assert run.read(8, "(I1)", INTEGER, INTEGER, old=(0, 0), end=True) == [4, 0]


def test_an_unformatted_record_is_words(session):
    run = session("g")
    run.write(1, None, "D", run.m.double(1))
    run.rewind(1)
    assert run.read(1, None, INTEGER, INTEGER) == [0x41100000, 0]
    run.rewind(1)
    with pytest.raises(Stop, match="longer than record 1"):
        run.read(1, None, DOUBLE, INTEGER)


def test_direct_access(session):
    run = session()
    run.open(3, status="scratch", access="direct", form="formatted", recl=4)
    run.write(3, "(I4)", "", 7, 8, rec=5)
    assert run.read(3, "(I4)", INTEGER, rec=6) == [8]
    assert run.inquire(3)["nextrec"] == 7
    with pytest.raises(Stop, match="no record 9"):
        run.read(3, "(I4)", INTEGER, rec=9)
    with pytest.raises(Stop, match="longer than its RECL of 4"):
        run.write(3, "(I5)", "", 7, rec=1)
    with pytest.raises(Stop, match="files have passed"):
        run.write(3, "(I4)", "", 7, rec=2_000_000_000)


def test_a_list_spans_the_records_of_a_defined_file(session):
    run = session("g")
    run.define_file(2, 10, 2, "U")
    run.write(2, None, "", 1, 2, 3, rec=4)
    assert run.read(2, None, INTEGER, rec=5) == [3]
    assert run.read(2, None, INTEGER, INTEGER, INTEGER, rec=4) == [1, 2, 3]


def test_internal_files(session):
    run = session()
    lines = run.array("LINES", CHARACTER * 3, 2)
    run.write(lines, "(I2)", "", 1, 2)
    assert list(lines) == [" 1 ", " 2 "]
    assert run.read(lines, "*", INTEGER, INTEGER) == [1, 2]
    with pytest.raises(Stop, match="4 characters are written in LINES, which has 3"):
        run.write(lines, "(I4)", "", 1)
    assert run.out.figures == {}


def test_encode_and_decode(session):
    run = session("cdc", machine="float64")
    words = run.array("WORDS", INTEGER, 2)
    run.write(run.buffer(12, words), "(A2,I10)", "", "AB", 345)
    assert run.read(run.buffer(12, words), "(1X,R1,I9)", INTEGER, INTEGER) == [2, 34]


def test_namelist_as_old_decks_have_it(session):
    cards = " $FLTCON NMACH=2.0,MACH(1)=0.6,\n  2*.8,T=6HABC$EF, ON=.TRUE.,N\n =3.$ 0010\n9\n"
    cards = cards.replace("0.6,\n", "0.6,".ljust(49) + "0010\n")
    run = session("cdc", cards=cards, machine="float64")
    members = {"NMACH": (REAL,), "MACH": (REAL, 3), "T": (INTEGER,), "ON": (LOGICAL,)}
    arrays = {name: run.array(name, *rest) for name, rest in (members | {"N": (INTEGER,)}).items()}
    run.read(5, Namelist("FLTCON", arrays))
    run.write(6, "(4F4.1,A7,L2,I2)", "", *arrays.values())
    assert run.printed == " 2.0 0.6 0.8 0.8ABC$EF  T 3\n"
    assert run.read(5, "*", INTEGER) == [9]


@pytest.mark.parametrize(
    ("cards", "cause"),
    [
        (" &G B=1 /", "line 1: NAMELIST G has no B; it has A"),
        (" &G A=1,2,3 /", "A has no room for '3'"),
        (" &G A(3)=1 /", "A has no subscript 3"),
        (" &G\n A=1X /", "line 2: '1X' is not a number"),
        (" &H A=1 /", "in search of NAMELIST G"),
    ],
)
def test_bad_namelists(session, cards, cause):
    run = session(cards=cards)
    with pytest.raises(Stop, match=cause):
        run.read(5, Namelist("G", {"A": run.array("A", INTEGER, 2)}))


@pytest.mark.parametrize("dialect", ["gfortran", "g", "cdc", "vax"])
def test_free_output_can_be_read_back(session, dialect):
    run = session(dialect, machine="float64")
    written, read = run.array("A", REAL, 30), run.array("A", REAL, 30)
    written.fill(*(run.m.single(f"{n - 3}.25E{n % 7 * 3 - 9}") for n in range(30)))
    run.write(1, Namelist("G", {"A": written}))
    run.write(1, "*", "A", written)
    run.rewind(1)
    run.read(1, Namelist("G", {"A": read}))
    assert list(read) == list(written) == run.read(1, "*", *[REAL] * 30)


@pytest.mark.parametrize("dialect", ["gfortran", "bos", "g", "ibftc", "cdc", "f10", "vax"])
def test_any_format_and_any_card_give_a_result_or_a_stop(session, dialect):
    rng, outcomes = random.Random(dialect), Counter()
    pieces = [*"IFEDGALRZOQXTPH/:$(),.'*-", "ES", "EN", "TL", "BZ", "SP", *"0012359"]
    pieces += [",I4", ",F6.2", ",1PE9.1", ",G9.0", ",A3"] * 4
    characters = [*" ,./*()=$&'+-:EHT0123456789\n", " &G A=", "A(", "INF", "E999"]
    types = [INTEGER, INTEGER * 2, REAL, DOUBLE, COMPLEX, LOGICAL, LOGICAL * 1, CHARACTER * 3]
    for _ in range(int(os.environ.get("FANFOLD_TRIALS", "150"))):
        run = session(dialect, cards="".join(rng.choices(characters, k=30)))
        type, other = rng.choices(types, k=2)
        array = run.array("A", type, 2)
        written = f"({''.join(rng.choices(pieces, k=rng.randint(1, 5)))})"
        form = rng.choice([written] * 4 + ["*", Namelist("G", {"A": array})])
        items = [] if isinstance(form, Namelist) else [array, run.array("B", other)]
        for statement in (partial(run.read, 5, form), partial(run.write, 6, form, "A B")):
            try:
                statement(*items)
                outcomes["text" if run.printed else "read"] += 1
            except Stop:
                outcomes["stop"] += 1
    assert min(outcomes[each] for each in ("text", "read", "stop")) > 5
