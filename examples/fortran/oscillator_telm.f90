! TELM on a Bouc-Wen oscillator under white noise, after Fujimura and Der Kiureghian (2007), in SI units.
! The host steps by Newmark's average acceleration, and gets its 600 gradients from one adjoint pass.
program oscillator_telm
  use fesra
  implicit none
  integer, parameter :: steps = 600
  double precision, parameter :: dt = 0.02d0, mass = 3d5, damping = 1.5d5, sigma0 = 0.29959938268055d0
  double precision, parameter :: inertia = 4 * mass / dt**2 + 2 * damping / dt
  type(fesra_part) :: spring
  type(fesra_variables) :: noise
  type(fesra_analysis) :: telm
  type(fesra_result) :: found
  double precision, allocatable :: ground(:, :), u(:), gradient(:, :), beta(:)
  logical :: wanted
  integer :: point

  call spring%new_material('bouc_wen', [2.1d7, 0.1d0, 1d0, 0.5d0 / sigma0, 0.5d0 / sigma0, 1d0])
  call spring%record()
  call noise%new()
  call noise%add_process('ground', 'white_noise', [dble(steps), dt, 1d0])
  call telm%new('telm', noise)
  call telm%set('thresholds', [0.5d0, 1d0] * sigma0)
  do
    call telm%ask(ground, wanted)
    if (size(ground) == 0) exit
    allocate (u(size(ground, 2)), gradient(steps, size(ground, 2)))
    do point = 1, size(u)
      u(point) = shake(ground(:, point))
      if (wanted) gradient(:, point) = adjoint()
    end do
    call telm%tell(u, gradient)
    deallocate (u, gradient)
  end do
  call telm%result(found)
  call found%get('beta', beta)
  print '(a, *(f7.4))', 'beta =', beta
contains
  ! The displacement at the last step.
  double precision function shake(ground) result(u)
    double precision, intent(in) :: ground(:)
    double precision :: v, a, old, load, force, tangent, residual
    integer :: step, iteration
    call spring%reset()
    u = 0
    v = 0
    a = 0
    do step = 1, steps
      old = u
      load = mass * (4 * v / dt + a - ground(step)) + damping * v
      do iteration = 1, 50
        call spring%trial(u, force, tangent)
        residual = load - inertia * (u - old) - force
        if (abs(residual) < 1d-13 * inertia) exit
        u = u + residual / (inertia + tangent)
      end do
      if (iteration > 50) error stop 'Newton''s method did not converge'
      call spring%commit()
      a = 4 * (u - old) / dt**2 - 4 * v / dt - a
      v = 2 * (u - old) / dt - v
    end do
  end function

  ! Its derivative for each ordinate of the ground's acceleration. bu, bv and ba are those for a step's u, v and a.
  function adjoint() result(gradient)
    double precision :: gradient(steps), bu, bv, ba, history, tangent, lambda
    integer :: step
    call spring%adjoint_start(steps)
    bu = 1
    bv = 0
    ba = 0
    do step = steps, 1, -1
      call spring%adjoint_deformation(history, tangent)
      lambda = (bu + 2 * bv / dt + 4 * ba / dt**2 + history) / (inertia + tangent)
      call spring%adjoint_force(-lambda)
      gradient(step) = -mass * lambda
      bv = bv - damping * lambda
      ba = ba - mass * lambda
      bu = -2 * bv / dt - 4 * ba / dt**2
      bv = -bv - 4 * ba / dt
      ba = -ba
    end do
  end function
end program
