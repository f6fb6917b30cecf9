! Scratch files under the words that Fortran 90 and its successors gave to OPEN, READ and INQUIRE.
program files
  implicit none
  integer :: u, v, status, n, k(3), length
  real :: x
  character(4) :: piece
  character(40) :: message
  character(2) :: lines(3) = ['11', '22', '33']
  namelist /group/ piece

  open (newunit=u, status='scratch', delim='apostrophe')
  open (newunit=v, status='scratch', access='stream')
  print *, u < -1, u - v
  call describe(u)
  call describe(v)
  call describe(77)
  piece = "it's"
  write (u, *) piece, 'b', 1
  write (u, nml=group)
  write (u, '(a)') 'abcdefghij'
  write (u, '(a)') '12 34'
  call describe(u)
  rewind (u)
  call describe(u)
  do n = 1, 4
    read (u, '(a)') message
    print *, trim(message)
  end do
  do
    read (u, '(a)', advance='no', size=n, eor=10) piece
    print *, piece, n
  end do
10 print *, piece, n
  read (u, '(i2)', advance='no') k(1)
  read (u, *) k(2)
  message = 'as it was'
  rewind (u, iomsg=message)
  print *, k(:2), message
  read (u, '(i3)', iostat=status, iomsg=message) n
  print *, status, message /= 'as it was'

  write (v) 1, 2, 3, 'ab', 1.5
  write (v, pos=5) 7
  inquire (v, pos=n, size=length)
  read (v, pos=1) k
  read (v) piece(:2), x
  print *, n, length, k, piece(:2), x
  read (v, iostat=status) n
  print *, status
  close (v)

  open (newunit=v, status='scratch', action='write')
  read (v, *, iostat=status) n
  print *, v - u, status
  call describe(v)
  inquire (iolength=length) k, x, piece, 1d0
  read (lines(2:), '(i2)') k(:2)
  print '(3i3, l)', length, k(:2), .true.
  write (*, '(a, 2x)', advance='no') 'a'
  write (*, '(a, t6)', advance='no') 'b'
  write (*, '(a)') 'c'
contains
  subroutine describe(unit)
    integer, intent(in) :: unit
    character(11) :: words(9)
    inquire (unit, access=words(1), action=words(2), position=words(3), read=words(4), &
      write=words(5), readwrite=words(6), delim=words(7), pad=words(8), stream=words(9))
    if (unit == u) words(7) = ''
    print *, words
  end subroutine
end program
