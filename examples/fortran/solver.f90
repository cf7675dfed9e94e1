! The host's own equation solver, which knows nothing of fesra: symmetric elimination that skips zeros.
module solver
  implicit none
  private

  type :: multiplier
    integer :: row, column
    double precision :: value
  end type

  type, public :: symmetric_system
    double precision, allocatable :: matrix(:, :) ! the lower triangle; factor leaves it zero
    double precision, allocatable, private :: pivot(:)
    type(multiplier), allocatable, private :: lower(:)
    integer, private :: multipliers = 0
  contains
    procedure :: start, factor, solve
  end type

contains

  subroutine start(s, equations)
    class(symmetric_system), intent(out) :: s
    integer, intent(in) :: equations
    allocate (s%matrix(equations, equations), s%pivot(equations), source=0d0)
    allocate (s%lower(equations**2 / 2))
  end subroutine

  subroutine factor(s, positive)
    class(symmetric_system), intent(inout) :: s
    logical, intent(out) :: positive
    integer :: filled(size(s%pivot)), count, i, k, a, b
    double precision :: value
    s%multipliers = 0
    do k = 1, size(s%pivot)
      positive = s%matrix(k, k) > 0
      if (.not. positive) return
      count = 0
      do i = k + 1, size(s%pivot)
        if (.not. abs(s%matrix(i, k)) > 0) cycle
        count = count + 1
        filled(count) = i
      end do
      do a = 1, count
        i = filled(a)
        value = s%matrix(i, k) / s%matrix(k, k)
        do b = a, count
          s%matrix(filled(b), i) = s%matrix(filled(b), i) - value * s%matrix(filled(b), k)
        end do
        s%multipliers = s%multipliers + 1
        s%lower(s%multipliers) = multiplier(i, k, value)
        s%matrix(i, k) = 0
      end do
      s%pivot(k) = s%matrix(k, k)
      s%matrix(k, k) = 0
    end do
  end subroutine

  ! Solves in place for several right-hand sides.
  subroutine solve(s, sides, b)
    class(symmetric_system), intent(in) :: s
    integer, intent(in) :: sides
    double precision, intent(inout) :: b(sides, size(s%pivot))
    integer :: m
    do m = 1, s%multipliers
      b(:, s%lower(m)%row) = b(:, s%lower(m)%row) - s%lower(m)%value * b(:, s%lower(m)%column)
    end do
    do m = 1, size(s%pivot)
      b(:, m) = b(:, m) * (1 / s%pivot(m))
    end do
    do m = s%multipliers, 1, -1
      b(:, s%lower(m)%column) = b(:, s%lower(m)%column) - s%lower(m)%value * b(:, s%lower(m)%row)
    end do
  end subroutine
end module
