! Values that overlap, recur, or come of a call with an effect.
program p
  use m
  implicit none
  type(t) :: a(3), b
  type(u) :: v, w
  integer :: i, k(6) = [5, 3, 9, 1, 3, 7], g(2, 3)
  integer(8) :: big
  real :: x(5)
  character(5) :: s(2) = ['hello', 'world']
  character(:), allocatable :: d
  logical :: l(6)
  print *, sorted(k), tree(3)
  a = [1, 2, 3]; b = 7
  a = a + b; a = a(3:1:-1) + a(1)
  print *, a
  k(:) = nxt(); print *, k, cnt
  k = [(nxt(), i=1, 6)]; print *, k
  k(nxt() - 7:) = 0; print *, k, cnt
  call outer(k(1:5:2), k(2:4), a)
  print *, a%k, a%r(2), a(2)%c(2:), a%c(1:1)
  print *, (str(i), i=0, 3), len(str(5))
  v = mk(2); w = v; v%z(0, 1) = 9; w%a = a(:2); w%a(2)%r(1) = -1
  print *, lbound(w%z), w%z, v%z, w%a, w%b
  call reset(w)
  k = [1, 2, 3, 4, 5, 6]; call sw(k(1:3), k(6:4:-1)); print *, k
  call keep(); call keep()
  x = [-1., 0., 4., 9., -4.]
  where (x > 0)
    x = sqrt(x) + sum(x)
  elsewhere(x < -2)
    x = x(5:1:-1)
  elsewhere
    x = maxval(x)
  end where
  print *, x
  i = 0
  do while (any(k > i)); i = i + 2; end do
  big = 3; g = reshape(k, shape(g)); print *, i, g(:, big), k(big:), size(k, kind=8), sum(int(k, 8)*2000000000)
  s(:)(2:3) = s(2:1:-1)(4:5); print *, s, maxval(s), len_trim(s), s == 'hldlo'
  d = 'ab'; d = d//d(2:)//d; d(:) = 'q'; print *, d, len(d)
  l = mod(k, 2) == 0; print *, unpack([1, 2, 3], l, -k), count(g > 2, 1), eoshift(g, [1, -1], dim=2), maxloc(g, mask=g < 0)
  k(k(4:6)) = k(1:3); print *, k
  select case (s(1)(1:2))
  case ('a':'g', 'x'); print *, 1
  case ('h':'i'); print *, 2
  end select
  print '(3(i2,1x),2f5.1)', (sorted(k(i:i + 2)), x(i:i + 1), i=1, 2)
  print *, minval(x(2:1)), product(k(2:1)), modulo(-7.5, 2.), nint(-2.5), ceiling(-0.5), sign(1, -k)
  call outer(k)
end
module m
  implicit none
  private
  public :: t, u, sorted, tree, cnt, opt, nxt, str, assignment(=), operator(+), outer, mk, sw, keep, reset
  integer :: cnt = 0
  type t
    integer :: k = 4
    real :: r(2) = [1., 2.]
    character(3) :: c = 'ab'
  end type
  type u
    type(t) :: a(2), b
    real(8), allocatable :: z(:,:)
  end type
  interface assignment(=)
    module procedure fromi
  end interface
  interface operator(+)
    module procedure plus
  end interface
contains
  elemental subroutine fromi(a, i)
    type(t), intent(out) :: a
    integer, intent(in) :: i
    a%k = i
  end subroutine
  elemental type(t) function plus(a, b)
    type(t), intent(in) :: a, b
    plus = t(a%k + b%k, a%r*b%r, trim(a%c)//b%c)
  end function
  recursive function sorted(x) result(y)
    integer, intent(in) :: x(:)
    integer :: y(size(x))
    if (size(x) > 1) then
      y = [sorted(pack(x(2:), x(2:) < x(1))), x(1), sorted(pack(x(2:), x(2:) >= x(1)))]
    else
      y = x
    end if
  end function
  recursive integer function tree(n) result(s)
    integer, intent(in) :: n
    integer :: w(3)
    w = n
    s = 0
    if (n > 0) s = sum([tree(n - 1), inner(), tree(n - 1)]*w)
  contains
    integer function inner()
      inner = w(2) + n
    end function
  end function
  integer function nxt()
    cnt = cnt + 1
    nxt = cnt
  end function
  elemental integer function opt(a, b)
    integer, intent(in) :: a
    integer, intent(in), optional :: b
    opt = a
    if (present(b)) opt = a + b
  end function
  subroutine outer(a, b, p)
    integer :: a(0:)
    integer, optional :: b(:)
    type(t), optional :: p(:)
    print *, opt(a, b), lbound(a), ubound(a)
    if (present(p)) p%k = p%k + a(:size(p) - 1)
  end subroutine
  function str(i)
    integer, intent(in) :: i
    character(i + 1) :: str
    str = repeat('x', i)//'|'
  end function
  function mk(n) result(v)
    integer :: n
    type(u) :: v
    allocate (v%z(0:n, 2))
    v%z = n
    v%b%k = n
  end function
  elemental subroutine sw(a, b)
    integer, intent(inout) :: a, b
    integer :: c
    c = a; a = b; b = c
  end subroutine
  subroutine keep()
    integer, allocatable, save :: s(:)
    integer, allocatable :: l(:)
    type(t) :: f
    type(t), save :: g
    integer :: once = 0
    print *, allocated(s), allocated(l), f%k, g%k, once
    s = [1]; l = [2]; f%k = 0; g%k = 0; once = 1
  end subroutine
  subroutine reset(v)
    type(u), intent(out) :: v
    print *, allocated(v%z), v%b%k
  end subroutine
end module
