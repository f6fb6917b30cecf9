"""Recursion and storage that the run makes: alike on both engines, and never given up."""

import pytest

from fanfold.compiler.native.hosting import heap


@pytest.fixture
def printed(alike, tmp_path):
    def run(text, **options):
        (path := tmp_path / "late.f90").write_text(text)
        found = alike(path, **options)
        return found["printout"].split(), " ".join(each["cause"] for each in found["notices"])

    return run


def test_each_call_has_its_own_variables(printed):
    text = """
        integer, external :: fib
        integer :: k(7) = (/5, 3, 7, 1, 6, 2, 4/)
        call swap_down(1, 2, 3)
        call sort(k, 7)
        print *, fib(15), k
        end
        recursive integer function fib(n) result(f)
        f = n
        if (n > 1) f = fib(n - 1) + fib(n - 2)
        end
        recursive subroutine swap_down(i, j, n)
        character*3 word
        write (word, '(i1)') n
        if (n > 0) call swap_down(j, i, n - 1)
        print *, word, 10*i + j
        end
        recursive subroutine sort(k, n)
        integer k(n), low(7), high(7)
        if (n < 2) return
        nl = 0; nh = 0
        do i = 2, n
          if (k(i) < k(1)) then
            nl = nl + 1; low(nl) = k(i)
          else
            nh = nh + 1; high(nh) = k(i)
          end if
        end do
        call sort(low, nl); call sort(high, nh)
        k(nl + 1) = k(1); k(1:nl) = low(1:nl); k(nl + 2:n) = high(1:nh)
        end"""
    assert " ".join(printed(text)[0]) == "0 21 1 12 2 21 3 12 610 1 2 3 4 5 6 7"


def test_routines_that_call_each_other_and_hand_values_back(printed):
    text = """
        module m
        contains
        recursive subroutine down(a, total)
          real :: a(:), total, own(2)
          own(1) = a(1); own(2) = size(a)
          do i = 1, 2
            if (size(a) > 1 .and. i == 1) call across(a(2:), total)
            total = total + own(i)
          end do
        end subroutine
        recursive subroutine across(a, total)
          real :: a(0:), total
          call down(a, total)
          total = total + 100*ubound(a, 1)
        end subroutine
        recursive function halves(a) result(b)
          real :: a(:)
          real, allocatable :: b(:)
          if (size(a) == 1) then
            b = a
          else
            b = (/halves(a(size(a)/2 + 1:)), halves(a(:size(a)/2))/)
          end if
        end function
        end module
        use m
        t = 0
        call down((/1., 2., 3., 4./), t)
        print *, nint(t), nint(halves((/1., 2., 3., 4., 5./)))
        end"""
    assert " ".join(printed(text)[0]) == "320 5 4 3 2 1"


def test_a_recursive_routine_does_not_see_what_an_earlier_call_left(printed):
    text = """
        call twice(1); call twice(2)
        end
        recursive subroutine twice(n)
        dimension a(3), b(0:3)
        if (n == 1) then
          a(2) = 5; b(2) = 6
        end if
        print *, a(2) + 1, b(2) + 1
        end"""
    _, causes = printed(text)
    assert "A is used before it is set" in causes and "B is used before it is set" in causes


def test_endless_recursion_is_pythons_to_report(printed):
    text = "call on(1)\nend\nrecursive subroutine on(n)\ncall on(n + 1)\nend"
    assert "deep" in printed(text, because="nest very deeply")[1]


def test_every_name_for_an_allocatable_sees_it_move(printed):
    text = """
        module m
        integer, allocatable :: kept(:)
        contains
        recursive subroutine grow(k, n)
          integer, allocatable :: k(:)
          if (n == 0) return
          k = (/k, n/)
          call grow(k, n - 1)
          k(size(k)) = k(size(k)) + size(kept)
        end subroutine
        end module
        use m
        character(:), allocatable :: text
        print *, allocated(kept)
        allocate (kept(-1:0)); kept = 9
        call grow(kept, 3)
        text = 'ab'; text = text // text
        print *, kept, lbound(kept), text
        deallocate (kept)
        print *, allocated(kept)
        deallocate (kept)
        end"""
    words, causes = printed(text)
    assert " ".join(words) == "F 9 9 3 2 16 1 abab F" and "KEPT is not allocated" in causes


def test_storage_is_used_again_only_when_nothing_has_it(printed, monkeypatch):
    monkeypatch.setattr(heap, "HEAP_CELLS", 40_000)
    monkeypatch.setattr(heap, "_LEAST_SWEPT", 1_000)
    text = """
        integer, external :: nest
        print *, (nest(20, n), n = 1, 40)
        end
        recursive integer function nest(depth, n) result(total)
        integer depth, work(n)
        work = depth
        total = 0
        if (depth > 0) total = nest(depth - 1, n)
        total = total + sum(work)
        end"""
    assert printed(text)[0] == [str(210 * n) for n in range(1, 41)]


@pytest.mark.parametrize("use", ["a(4) = 1", "x = a(0)", "deallocate (a); a(1) = 1"])
def test_no_subscript_leaves_allocated_storage(printed, use):
    text = f"real, allocatable :: a(:)\nallocate (a(3))\na = 1\n{use}\nend"
    assert "outside its storage" in printed(text, because="a subscript")[1]
