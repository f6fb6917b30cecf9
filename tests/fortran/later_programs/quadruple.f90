! REAL*16, beside the other types and in storage.
program quadruple
  implicit none
  integer, parameter :: qp = selected_real_kind(30), figures = precision(1._qp)
  real(qp), parameter :: third = 1/3._qp
  real(qp) :: a(3), x, y
  real*16 :: twice
  real(8) :: d
  integer :: words(4), i
  character(60) :: text = '1.00000000000000000000000000000001 2.5e-4000'
  common /shared/ a
  equivalence (y, words)

  x = 2
  d = 0.1d0
  print *, qp, figures, digits(x), range(x), maxexponent(x), minexponent(x)
  print *, third, x*0.1, x*d, x + 1q-30, -x**100, x**third, d/x, 1/x
  ! Of constants, since gfortran rounds only those correctly.
  print *, sqrt(2q0), exp(2q0), log(2q0), atan2(2q0, -third), 4*atan(1q0)
  print *, huge(x), tiny(x), epsilon(x), tiny(x)/1024, nearest(x, -1.), spacing(x)
  print *, int(3 - 1q-30), nint(x/4), aint(x*1.75), mod(x*5, 3._qp), max(x, third), real(third)
  print *, x + 1q-30 > 2, d == x/20, dble(third), real(d, qp), abs(-x), sign(x, -third)
  a = [(third*i, i = 1, 3)]
  print *, sum(a), twice(a(2)), maxval(a), dot_product(a, a)
  print '(f40.35, es45.35e4, 1x, g0)', third, third*1q1000, third
  read (text, *) x, y
  print *, x - 1, y
  do i = 1, 3
    print '(4z9.8)', words
    y = -third
    if (i == 2) y = tiny(y)/3
  end do
  words = [1, 2, 3, 1073676288]
  print *, y, transfer(y, 1d0)
end program

real*16 function twice(x)
  real*16 x, a(3)
  common /shared/ a
  twice = 2*x + a(1)
end function
