! The rarer forms of the library's functions, of FORALL, and of derived types in arrays.
program library
  use duals
  use iso_c_binding
  implicit none
  integer, parameter :: padded(2, 4) = reshape([1, 2, 3], [2, 4], pad=[8, 9])
  integer, parameter :: from_zero(0:*) = [2, 4, 6]
  integer, parameter :: both = merge(8, 4, .not. (1 > 2 .or. 2 > 3))
  integer :: a(4, 4), k(6), i, j, n
  logical :: back
  type(dual) :: p(4), q(2, 2), one
  character(40) :: record = '&given one%v = 7, one%d = 1, 2, n = 5 /'
  character(3) :: words(3) = ['abc', 'def', 'ghi']
  namelist /given/ one, n

  k = [3, 9, 1, 9, 1, 3]
  n = 3
  print *, padded, lbound(from_zero), from_zero(1)
  print *, reshape(k(:n), [2, n + 1], k(5:), [2, 1]), reshape(k, [2], [0])
  do i = 0, 1
    back = i > 0
    print *, maxloc(k, back=back), minloc(k, 1, k > 0, back=back), findloc(k, 3, back=back)
  end do
  print *, (selected_real_kind(i), selected_int_kind(i), i = 3, 43, 8), selected_real_kind(r=n*99)
  print *, complex(1, 2.5), complex(1d0, 2), hypot(3., 4.), storage_size(1d0), storage_size(words)
  print *, ishftc(-5, 3), ishftc(i=5, shift=1, size=3), ibits(len=2, pos=1, i=14), shifta(-8, 1)
  print *, xor(back, .true.), selected_real_kind(6, 37, 3), kind(1._both), 'con&
      tinued'
  flush (77, iostat=i)
  print *, i /= 0
  print *, ichar(c_new_line), len('a'//c_null_char)

  p = [(dual(i, [i, -i]), i = 1, 4)]
  p = p*cshift(p, 1)
  q = transpose(reshape(p, [2, 2]))
  print *, q, merge(p(1), p(2), n > 3), pack(p, p%v > 4)
  p = merge(p, spread(p(1), 1, 4), p%v > 4)
  print *, p
  read (record, nml=given)
  print *, one, n

  a = 0
  forall (i=1:4, k(i) > 1)
    a(i, i) = k(i)
    forall (j=1:i - 1) a(i, j) = a(i, i) + a(j, j)
    p(i)%d = p(5 - i)%d(2:1:-1)
  end forall
  forall (i=1:4) p(i) = p(5 - i)
  forall (i=1:3) words(i) (i:i) = words(4 - i) (2:2)
  print *, a, p, words

  search: block
    do i = 1, 6
      large: if (k(i) > 3) then
        if (i < 3) exit large
        exit search
      end if large
    end do
    i = 0
  end block search
  print *, i
end program
module duals
  type dual
    real :: v, d(2)
  end type
  interface operator(*)
    module procedure product_of
  end interface
contains
  elemental function product_of(a, b) result(c)
    type(dual), intent(in) :: a, b
    type(dual) :: c
    c = dual(a%v*b%v, a%v*b%d + b%v*a%d)
  end function
end module
