! A small finite element program: the pushover of the steel frame of Haukaas and Scott (2006, section 10.1),
! in kN and m. It owns its mesh, assembly, solver and Newton loop. The lines marked DDM give 179 gradients.
module steel_frame
  use fesra
  use solver
  implicit none
  private
  public :: nominal, variable_name, describe

  ! Joints are numbered upwards along each column line. Members 1 to 12 are the columns and 13 to 21 the girders.
  ! The variables are each property for each member, then x and y for each joint.
  integer, parameter :: joints = 16, members = 21, elements = 4 * members, equations = 9 * members + 36
  character(2), parameter :: property(7) = ['E ', 'fy', 'b ', 'd ', 'tw', 'bf', 'tf']
  integer, parameter :: xs = size(property) * members, ys = xs + joints
  integer, parameter, public :: variables = ys + joints, steps = 100

  type, public, extends(fesra_evaluator) :: frame
    type(fesra_law) :: law ! if it exists, it replaces the built-in steel
    double precision :: drift(steps) = 0 ! of the top left joint
    double precision, allocatable :: drift_gradient(:, :)
    type(fesra_part), private :: element(elements)
    integer, private :: equation(6, elements) = 0 ! 0 where a node is fixed
    type(symmetric_system), private :: stiffness
  contains
    procedure :: analyse, evaluate
  end type

contains

  function nominal() result(x)
    double precision :: x(variables)
    integer :: line, floor
    x(:xs) = reshape(spread([2d8, 3d5, 0.02d0, 0.25d0, 0.02d0, 0.25d0, 0.02d0], 1, members), [xs])
    x(xs + 1:) = [((5 * line, floor = 0, 3), line = 0, 3), ((4 * floor, floor = 0, 3), line = 0, 3)]
  end function

  character(8) function variable_name(i)
    integer, intent(in) :: i
    if (i <= xs) write (variable_name, '(a, i0)') trim(property((i - 1) / members + 1)), mod(i - 1, members) + 1
    if (i > xs) write (variable_name, '(a, i0)') merge('x', 'y', i <= ys), mod(i - xs - 1, joints) + 1
  end function

  ! E, fy and b are lognormal, and correlated between members; dimensions and coordinates are normal.
  subroutine describe(random)
    type(fesra_variables), intent(inout) :: random
    double precision :: mean(variables), sd(variables)
    integer :: i, j
    mean = nominal()
    sd(:xs) = mean(:xs) * reshape(spread([0.05d0, 0.1d0, 0.1d0, (0.02d0, i = 1, 4)], 1, members), [xs])
    sd(xs + 1:) = [(0.01d0 + 0.005d0 * mod(i - 1, 4), i = 1, joints), (0.01d0, i = 1, joints)]
    call random%new()
    do i = 1, variables
      call random%add(variable_name(i), merge('lognormal', 'normal   ', i <= 3 * members), [mean(i), sd(i)])
      if (i > 3 * members) cycle
      do j = i - mod(i - 1, members), i - 1
        call random%correlate(i, j, 0.6d0)
      end do
    end do
  end subroutine

  ! The equation before a joint's first. The members' own nodes come first, which keeps the fill low.
  integer function joint_offset(joint)
    integer, intent(in) :: joint
    joint_offset = 9 * members + 3 * (joint - (joint - 1) / 4 - 2)
  end function

  ! Makes the four elements of a member, at the variables x.
  subroutine build_member(f, member, x, gradients)
    type(frame), intent(inout) :: f
    integer, intent(in) :: member, gradients
    double precision, intent(in) :: x(:)
    character(9), parameter :: coordinate(2, 2) = reshape(['node[1].x', 'node[1].y', 'node[2].x', 'node[2].y'], [2, 2])
    type(fesra_part) :: steel, section
    double precision :: values(size(property)), nodes(2, 2), share(2, 2)
    integer :: joint(2), eq(3, 0:4), e, piece, i, side, axis

    joint(1) = merge(member + (member - 1) / 3, member - 11 + (member - 13) / 3, member <= 12)
    joint(2) = joint(1) + merge(1, 4, member <= 12)
    eq(:, 0) = merge(0, joint_offset(joint(1)) + [1, 2, 3], mod(joint(1), 4) == 1)
    eq(:, 1:3) = reshape(9 * (member - 1) + [(i, i = 1, 9)], [3, 3])
    eq(:, 4) = joint_offset(joint(2)) + [1, 2, 3]
    values = x(member:xs:members)
    if (f%law%exists()) then
      call f%law%material(values(:3), steel)
    else
      call steel%new_material('bilinear', values(:3))
    end if
    call section%new_section('wide_flange_2d', values(4:), steel, 'n_web=10 n_flange=2')

    do piece = 1, 4
      e = 4 * (member - 1) + piece
      f%equation(:, e) = [eq(:, piece - 1), eq(:, piece)]
      share(2, :) = [piece - 1, piece] / 4d0 ! of each joint in each node
      share(1, :) = 1 - share(2, :)
      nodes(1, :) = matmul(x(xs + joint), share)
      nodes(2, :) = matmul(x(ys + joint), share)
      call f%element(e)%new_element('displacement_beam_2d', [nodes], section, 'rule=legendre points=4')
      if (gradients == 0) cycle

      ! DDM: say which variable moves which parameter. A joint drags the member's own nodes along.
      call f%element(e)%set_gradients(gradients)
      do i = 1, size(property)
        call f%element(e)%seed((i - 1) * members + member, property(i))
      end do
      do side = 1, 2
        do axis = 1, 2
          do i = 1, 2
            call f%element(e)%seed(merge(xs, ys, axis == 1) + joint(i), coordinate(axis, side), share(i, side))
          end do
        end do
      end do
    end do
  end subroutine

  ! Gravity acts in full from the start; the lateral load rises with `level`.
  function load(level)
    double precision, intent(in) :: level
    double precision :: load(equations)
    integer :: joint
    load = 0
    load([(joint_offset(joint) + 1, joint = 2, 4)]) = level * [133, 267, 400]
    do joint = 1, joints
      if (mod(joint, 4) /= 1) load(joint_offset(joint) + 2) = merge(-50, -100, joint <= 4 .or. joint > 12)
    end do
  end function

  ! Newton's method. It leaves the converged tangent factored, which is the matrix that DDM needs.
  subroutine equilibrate(f, level, u, stat)
    type(frame), intent(inout) :: f
    double precision, intent(in) :: level
    double precision, intent(inout) :: u(0:equations)
    integer, intent(out) :: stat
    double precision :: residual(equations), local(6), force(6), tangent(6, 6)
    integer :: iteration, e, i, j, eq(6)
    logical :: positive
    do iteration = 1, 50
      residual = load(level)
      do e = 1, elements
        eq = f%equation(:, e)
        local = u(eq)
        call f%element(e)%trial(local, force, tangent, stat)
        if (stat /= fesra_ok) return
        do j = 1, 6
          if (eq(j) == 0) cycle
          residual(eq(j)) = residual(eq(j)) - force(j)
          do i = 1, 6
            if (eq(i) >= eq(j)) f%stiffness%matrix(eq(i), eq(j)) = f%stiffness%matrix(eq(i), eq(j)) + tangent(i, j)
          end do
        end do
      end do
      call f%stiffness%factor(positive)
      if (.not. positive) exit
      if (maxval(abs(residual)) < 1d-8) return
      call f%stiffness%solve(1, residual)
      u(1:) = u(1:) + residual
    end do
    stat = fesra_not_converged
  end subroutine

  ! One whole analysis at the variables x.
  subroutine analyse(f, x, with_gradients, stat)
    class(frame), intent(inout) :: f
    double precision, intent(in) :: x(:)
    logical, intent(in) :: with_gradients
    integer, intent(out) :: stat
    double precision :: u(0:equations), before(0:equations), increment(0:equations)
    double precision, allocatable :: du(:, :)
    integer :: gradients, step, e

    gradients = merge(variables, 0, with_gradients)
    do e = 1, members
      call build_member(f, e, x, gradients)
    end do
    call f%stiffness%start(equations)
    allocate (du(gradients, equations))
    f%drift_gradient = spread(spread(0d0, 1, gradients), 2, steps)
    u = 0
    increment = 0
    do step = 1, steps
      before = u
      if (step > 2) u = u + increment ! the first guess repeats the last increment
      call equilibrate(f, dble(step) / steps, u, stat)
      if (stat /= fesra_ok) return
      increment = u - before
      if (with_gradients) call differentiate(f, du) ! DDM
      do e = 1, elements
        call f%element(e)%commit()
      end do
      f%drift(step) = u(joint_offset(4) + 1)
      f%drift_gradient(:, step) = du(:, joint_offset(4) + 1)
    end do
    call f%element%free()
  end subroutine

  ! DDM: K du = -(the derivative of the resisting force at fixed u), for all gradients at once.
  subroutine differentiate(f, du)
    type(frame), intent(inout) :: f
    double precision, intent(out) :: du(variables, equations)
    integer :: e
    du = 0
    do e = 1, elements
      call f%element(e)%add_conditional(f%equation(:, e), du, gradients_first=.true.)
    end do
    call f%stiffness%solve(variables, du)
    do e = 1, elements
      call f%element(e)%take_unconditional(f%equation(:, e), du, gradients_first=.true.)
    end do
  end subroutine

  ! What FORM calls: g = 0.36 m - drift, and its gradient.
  subroutine evaluate(self, x, values, stat, gradient)
    class(frame), intent(inout) :: self
    double precision, intent(in) :: x(:)
    double precision, intent(out) :: values(:)
    integer, intent(inout) :: stat
    double precision, intent(inout), optional :: gradient(:, :)
    call self%analyse(x, present(gradient), stat)
    values = 0.36d0 - self%drift(steps)
    if (present(gradient)) gradient(:, 1) = -self%drift_gradient(:, steps)
  end subroutine
end module
