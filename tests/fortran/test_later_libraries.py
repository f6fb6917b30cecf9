"""Libraries in Fortran 90: what a bad part spoils, and calls from outside."""

import pytest

import fanfold

SHAPES = """
module shapes
  type point
    integer :: x, y(2)
  end type
contains
  subroutine grow(a, by, shifts, total, check)
    integer :: a(:, :)
    integer, optional :: by, shifts(:), total
    optional :: check
    external :: check
    a = a*size(a, 1)
    if (present(by)) a = a*by
    if (present(shifts)) a = a + sum(shifts)
    if (present(total)) total = sum(a)
    if (present(check)) call check(a)
  end subroutine
  function moved(p, by) result(q)
    type(point) :: p, q
    q = point(p%x + by, p%y + inner())
    p%x = 0
  contains
    integer function inner()
      inner = 10*by
    end function
  end function
  function squares(n)
    integer :: squares(n)
    squares = [(i*i, i = 1, n)]
  end function
  subroutine extend(k, name)
    integer, allocatable :: k(:)
    character(:), allocatable :: name
    if (.not. allocated(k)) allocate (k(0:0), source=7)
    k = [k, size(k)]
    name = 'longer'
  end subroutine
end module
"""


@pytest.fixture
def shapes(tmp_path):
    (path := tmp_path / "shapes.f90").write_text(SHAPES)
    return path


def test_python_gives_and_gets_what_the_source_declares(shapes):
    library = fanfold.load(shapes)
    assert library.grow([[1, 2, 3], [4, 5, 6]]).changed == {"A": [[2, 4, 6], [8, 10, 12]]}
    assert library.grow([[1]], by=5)["A"] == [[5]]
    assert library.grow([[1]], None, [1, 2], total=None).changed == {"A": [[4]], "TOTAL": 4}
    moved = library.moved({"x": 1, "y": [2, 3]}, 2)
    assert (moved.value, moved["P"]["X"]) == ({"X": 3, "Y": [22, 23]}, 0)
    assert library.squares(3).value == [1, 4, 9]
    assert library.extend().changed == {"K": [7, 1], "NAME": "longer"}
    assert library.extend([5, 6], "a")["K"] == [5, 6, 2]
    with pytest.raises(TypeError, match="P is of a derived type"):
        library.moved(1, 2)
    with pytest.raises(TypeError, match="has no P%Z"):
        library.moved({"z": 1}, 2)


@pytest.mark.parametrize(
    ("call", "printed"),
    [
        ("grow([[1, 2], [3, 4]])", "A(1,1)=2 A(2,1)=6 A(1,2)=4 A(2,2)=8"),
        ("grow([[1]], shifts=[1, 2], total=0)", "A(1,1)=4 TOTAL=4"),
        ("moved(p%x=1, p%y=[2, 3], by=2)", "VALUE%X=3 VALUE%Y(1)=22 VALUE%Y(2)=23 P%X=0"),
        ("squares(2)", "VALUE(1)=1 VALUE(2)=4"),
        ("extend([5])", "K(1)=5 K(2)=1 NAME=longer"),
    ],
)
def test_so_does_the_call_option(shapes, call, printed):
    lines = fanfold.run(shapes, call=call).text.replace(" ", "").split()
    assert lines == printed.split()


def test_a_matrix_of_assumed_shape_needs_rows(shapes):
    with pytest.raises(fanfold.InputError, match="give rows"):
        fanfold.run(shapes, call="grow([1, 2, 3, 4])")


@pytest.mark.parametrize(
    ("bad", "use", "cause"),
    [
        ("real(10) :: wide", "wide = 1", r"WIDE cannot be used: a.f90, line 2: no machine"),
        (
            "interface\nsubroutine s(p)\nreal, pointer :: p\nend subroutine\nend interface",
            "call s(x)",
            "interface of S cannot be used: a.f90, line 4: pointers",
        ),
        ("", "use absent", "no file holds the module ABSENT"),
        ("", "include 'absent'", "no file 'absent' to include"),
        ("end\nmodule spoilt\nuse netcdf", "use spoilt", "module SPOILT cannot be used.*NETCDF"),
        ("", "real(8) :: a(30000000)", "the storage passes"),
    ],
)
def test_a_bad_part_spoils_only_its_users(tmp_path, bad, use, cause):
    (path := tmp_path / "a.f90").write_text(f"""module m
        {bad}
        end module
        subroutine user
          use m
          {use}
        end
        integer function sound()
          use m
          sound = 7
        end
        integer sound
        read *, n
        print *, sound()
        if (n > 0) call user
        end""")
    (cards := tmp_path / "cards").write_text("0")
    assert fanfold.run(path, cards).text.split() == ["7"]
    cards.write_text("1")
    with pytest.raises(fanfold.InputError, match=f"{cause}.*so USER cannot run"):
        fanfold.run(path, cards)


@pytest.mark.parametrize("command", ["$ASS DISK:[A]DIMS.DAT SIZES", "$ define/user sizes dims.dat"])
def test_an_include_may_be_a_logical_name_of_vms(tmp_path, command):
    (tmp_path / "build.com").write_text(f"$! compile\n{command}\n")
    (tmp_path / "dims.dat").write_text("      PARAMETER (N = 7)\n")
    (path := tmp_path / "a.for").write_text("      INCLUDE 'SIZES'\n      PRINT *, N\n      END\n")
    assert fanfold.run(path).text.split() == ["7"]
