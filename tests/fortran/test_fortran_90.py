"""Fortran 90, held to gfortran."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

import fanfold

PROGRAMS = sorted(Path(__file__).with_name("later_programs").iterdir())
needs_gfortran = pytest.mark.skipif(
    not shutil.which("gfortran"), reason="gfortran is not installed"
)


def by_gfortran(text, folder):
    """The programs have their modules last, and in the wrong order, which gfortran cannot take."""
    units = re.split(r"(?m)^(?=module )", text)
    (folder / "ordered.f90").write_text("".join(reversed(units)))
    command = ["gfortran", "-w", "-O0", "-fwrapv", "-ffp-contract=off", "-ffree-line-length-none"]
    subprocess.run([*command, "ordered.f90", "-o", "program"], cwd=folder, check=True)
    return subprocess.check_output([folder / "program"], text=True)


@needs_gfortran
@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_it_prints_what_gfortran_prints(path, tmp_path):
    run = fanfold.run(path)
    assert (run.stop, run.notices) == (None, [])
    assert run.text.split("\n") == by_gfortran(path.read_text(), tmp_path).split("\n")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("real, pointer :: p\np = 1", "line 2: pointers are not supported"),
        ("real :: a[*]", "line 1: coarrays are not supported"),
        ("type t\nreal x\ncontains\nprocedure f\nend type\ntype(t) a\na%x = 1", "classes are not"),
        ("use absent", "no file holds the module ABSENT"),
        ("real a(3), b(4)\na = b", "different shapes"),
        ("real a(3)\nx = a", "an array cannot be stored in a scalar"),
        ("real(10) x", r"no machine here has REAL\*10"),
        ("print *, (1, 2)*1q0", r"COMPLEX\*32 is not supported"),
        ("block\nreal x\nend block", "a BLOCK with declarations is not supported"),
        ("type t(k)\ninteger, kind :: k\nend type\ntype(t(4)) :: a", "with parameters is not"),
        ("write (*, '(ru,f4.1)') 1.\n1 format (dc)\nprint 1", "descriptor DC is not supported"),
        ("use iso_c_binding\nx = c_null_ptr", "C_NULL_PTR of ISO_C_BINDING is not supported"),
        ("real a(2)\nforall (i=1:2, a(i) > 0)\na(i) = 0\na(i) = 1\nend forall", "its own mask"),
        ("p => a\nq => b\nr => c", r"^[^\n]*pointers are not supported \(and in 2 more lines\)$"),
        (
            "type t\nreal x\nend type\ninterface write(formatted)\nsubroutine w\nend\nend interface"
            "\ntype(t) a\nprint *, a",
            r"an interface for WRITE\(FORMATTED\) is not supported",
        ),
        ("use absent\nimplicit none\nx = 1", "^[^\n]*no file holds the module ABSENT[^\n]*$"),
        ("outer: do\nend do inner", "is not called INNER"),
        ("use a\nend\nmodule a\nuse b\nend\nmodule b\nuse a", "uses itself"),
    ],
)
def test_what_is_not_taken_is_refused_by_name(tmp_path, text, cause):
    (path := tmp_path / "bad.f90").write_text(f"{text}\nend\n")
    with pytest.raises(fanfold.InputError, match=cause):
        fanfold.run(path)


def test_error_stop_is_no_normal_end(tmp_path):
    (path := tmp_path / "a.f90").write_text("error stop 3\nend\n")
    assert fanfold.run(path).stop.cause == "ERROR STOP 3"


@pytest.mark.parametrize("machine", ["s360", "cdc6600", "x87", "mp:30"])
def test_an_empty_section_is_empty_on_any_machine(tmp_path, machine):
    text = "integer :: k(3) = 1\nn = 0\nk(1:n) = 5\nprint '(1x,2i3)', sum(k), sum(k(2:n))\nend\n"
    (path := tmp_path / "a.f90").write_text(text)
    assert fanfold.run(path, machine=machine).text.split() == ["3", "0"]


def test_a_draft_agrees_with_its_source(cli, tmp_path):
    assert cli("port", PROGRAMS[0].with_name("procedures.f90"), "-o", "drafted").returncode == 0
    checked = cli("crosscheck", cwd=tmp_path / "drafted")
    assert (checked.returncode, "agrees" in checked.stdout) == (0, True)


def test_an_array_passed_by_value_is_a_copy(tmp_path):
    lines = ["integer :: k(2) = 1", "call spoil(k)", "print *, k", "contains"]
    lines += ["subroutine spoil(v)", "integer, value :: v(2)", "v = 0", "end subroutine", "end"]
    (path := tmp_path / "a.f90").write_text("\n".join(lines))
    assert fanfold.run(path).text.split() == ["1", "1"]


def test_a_machine_without_real_16_runs_a_program_that_only_declares_some(tmp_path):
    kinds = "module kinds\nreal(16), parameter :: one = 1, third = one/3\nend module\n"
    (path := tmp_path / "a.f90").write_text(f"{kinds}use kinds\nprint '(1x,i1)', 7\nend\n")
    assert fanfold.run(path, machine="s360").text.split() == ["7"]
    path.write_text(f"{kinds}use kinds\nprint '(1x,f36.33)', third\nend\n")
    assert "REAL*16 is not supported here" in fanfold.run(path, machine="s360").stop.cause
    for machine in ("vax", "mp:40"):
        assert fanfold.run(path, machine=machine).text.split() == ["0." + "3" * 33]


def test_a_free_source_with_an_error_is_not_taken_for_cards(tmp_path):
    lines = ["module m", "   abstract interface", "      subroutine f()", "      end subroutine"]
    lines += ["   end interface", "end module", "program p", "   q => null()", "end"]
    (path := tmp_path / "a.f90").write_text("\n".join(lines))
    with pytest.raises(fanfold.InputError, match="line 8: pointers"):
        fanfold.run(path)


def test_a_stream_can_be_opened_again_as_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "a.f90").write_text("""
        open (1, file='x', access='stream')
        write (1) '12', new_line('a'), '34'
        close (1)
        open (1, file='x')
        inquire (1, size=n)
        read (1, *) i, j
        print *, n, i, j
        end""")
    assert fanfold.run(path).text.split() == ["5", "12", "34"]
