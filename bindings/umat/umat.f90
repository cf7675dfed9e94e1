! A UMAT with Abaqus' argument list that runs any continuum law of fesra, with derivatives. docs/umat.md has the
! layout of PROPS and STATEV. Compile it after fesra.f90. It keeps nothing between calls, so threads may share it.
!
! The host knows the derivative of an increment's strain only after the increment has converged. So STATEV holds
! the state before the last increment, and each call first finishes that increment, then tries the next.
module fesra_umat_support
  use fesra
  use fesra_point_support, only: restore
  implicit none
  private
  public :: respond

  ! The first places of STATEV: whether the host has given the last strain's derivatives, whether there is a last
  ! strain, and its six components.
  integer, parameter :: given = 1, started = 2, last_strain = 3, header = 8

contains

  recursive subroutine refuse(text, stat, errmsg)
    character(*), intent(in) :: text
    integer, intent(out) :: stat
    character(*), intent(out) :: errmsg
    stat = fesra_invalid_value
    errmsg = text
  end subroutine

  recursive function digits_of(number) result(text)
    integer, intent(in) :: number
    character(12) :: text
    write (text, '(i0)') number
  end function

  ! A whole number from 0 to 10**6 that came as a real, or else -1.
  recursive integer function whole(number)
    use ieee_arithmetic, only: ieee_is_finite
    double precision, intent(in) :: number
    whole = -1
    if (.not. ieee_is_finite(number)) return
    if (number >= 0 .and. number <= 1d6 .and. .not. aint(number) < number) whole = int(number)
  end function

  ! The law that a number stands for, counted among those in space, and how many parameters it takes.
  recursive subroutine choose(number, law, taken, stat, errmsg)
    integer, intent(in) :: number
    character(:), allocatable, intent(out) :: law
    integer, intent(out) :: taken, stat
    character(*), intent(inout) :: errmsg
    type(fesra_result) :: laws, parameters
    character(:), allocatable :: choices
    integer :: i, total, seen
    choices = ''
    seen = 0
    taken = 0
    total = 0
    call fesra_kinds('material', laws, stat, errmsg)
    if (stat == 0) call laws%count(total, stat, errmsg)
    do i = 1, total
      call laws%name(i, law, stat, errmsg)
      if (stat /= 0) return
      if (index(law // ' ', '_3d ') == 0) cycle
      seen = seen + 1
      choices = choices // ', ' // trim(digits_of(seen)) // ' for ' // law
      if (seen /= number) cycle
      call fesra_kind_list('material', law, 'parameters', parameters, stat, errmsg)
      if (stat == 0) call parameters%count(taken, stat, errmsg)
      return
    end do
    if (stat == 0) call refuse('PROPS(1) names no law; it is' // choices(2:), stat, errmsg)
  end subroutine

  ! The point that PROPS describes, in the state that STATEV holds from place `first` on.
  recursive subroutine rebuild(point, props, statev, ntens, gradients, first, stat, errmsg)
    type(fesra_part), intent(inout) :: point
    double precision, intent(in) :: props(:), statev(:)
    integer, intent(in) :: ntens
    integer, intent(out) :: gradients, first, stat
    character(*), intent(inout) :: errmsg
    type(fesra_result) :: names
    character(:), allocatable :: law
    double precision, allocatable :: dprops(:, :)
    integer :: taken, moving, gradient, number, length
    gradients = 0
    first = 0
    number = -1
    if (size(props) > 0) number = whole(props(1))
    call choose(number, law, taken, stat, errmsg)
    if (stat /= 0) return
    gradients = size(props) - 1 - taken
    if (gradients < 0) then
      call refuse('PROPS has ' // trim(digits_of(size(props))) // ' entries; ' // law // ' needs its number and ' &
        // trim(digits_of(taken)) // ' parameters', stat, errmsg)
      return
    end if
    call point%new_material(law, props(2:1 + taken), stat, errmsg)
    if (stat == 0) call point%parameters(names, stat, errmsg)
    if (stat == 0) call names%count(moving, stat, errmsg)
    if (stat == 0) call point%set_gradients(gradients, stat, errmsg)
    if (stat == 0) call point%state_size(length, stat, errmsg)
    if (stat /= 0) return
    first = header + 2 * ntens * gradients + 1
    if (size(statev) < first + length - 1) then
      call refuse('STATEV has ' // trim(digits_of(size(statev))) // ' entries; ' // law // ' with ' &
        // trim(digits_of(gradients)) // ' gradients needs ' // trim(digits_of(first + length - 1)), stat, errmsg)
      return
    end if
    allocate (dprops(moving, gradients), source=0d0)
    do gradient = 1, gradients
      number = whole(props(1 + taken + gradient))
      if (number < 0 .or. number > moving) then
        call refuse('PROPS(' // trim(digits_of(1 + taken + gradient)) // ') chooses a gradient; it must be a ' &
          // 'parameter''s number from 1 to ' // trim(digits_of(moving)) // ', or 0 for none', stat, errmsg)
        return
      end if
      if (number > 0) dprops(number, gradient) = 1
    end do
    call restore(point, law, props(2:1 + taken), dprops, statev(first:), stat, errmsg)
  end subroutine

  ! One increment. Where it fails, STRESS, DDSDDE and STATEV are as they were.
  recursive subroutine respond(stress, ddsdde, statev, dstran, props, ndi, stat, errmsg)
    double precision, intent(inout) :: stress(:), ddsdde(:, :), statev(:)
    double precision, intent(in) :: dstran(:), props(:)
    integer, intent(in) :: ndi
    integer, intent(out) :: stat
    character(*), intent(inout) :: errmsg
    type(fesra_part) :: point
    double precision :: strain(6), whole_stress(6), tangent(6, 6)
    double precision, allocatable :: derivatives(:, :)
    integer :: n, gradients, first, block
    n = size(stress)
    if (ndi /= 3 .or. (n /= 4 .and. n /= 6)) then
      call refuse('the element must have three direct stresses, and one shear or three; plane stress, shells and ' &
        // 'beams are not served', stat, errmsg)
      return
    end if
    call rebuild(point, props, statev, n, gradients, first, stat, errmsg)
    if (stat /= 0) return
    block = n * gradients
    allocate (derivatives(6, gradients), source=0d0)
    strain = statev(last_strain:header)
    if (whole(statev(started)) == 0) then
      if (any(abs(stress) > 0)) call refuse('the point has an initial stress, which the law cannot take; start ' &
        // 'from zero stress, and apply gravity in a first step', stat, errmsg)
    else if (gradients > 0 .and. whole(statev(given)) /= 1) then
      call refuse('the last increment''s strain derivatives are missing; write them to STATEV(9) and on, and set ' &
        // 'STATEV(1) to 1, or ask for no gradients in PROPS', stat, errmsg)
    else
      derivatives(:n, :) = reshape(statev(header + 1:header + block), [n, gradients])
      call point%trial(strain, whole_stress, stat=stat, errmsg=errmsg)
      if (stat == 0 .and. gradients > 0) call point%unconditional(derivatives, stat=stat, errmsg=errmsg)
      if (stat == 0) call point%commit(stat, errmsg)
    end if
    strain(:n) = strain(:n) + dstran
    if (stat == 0) call point%trial(strain, whole_stress, tangent, stat, errmsg)
    if (stat == 0 .and. gradients > 0) call point%conditional(derivatives, stat=stat, errmsg=errmsg)
    if (stat == 0) call point%save_state(statev(first:), stat, errmsg)
    if (stat /= 0) return
    statev(:header) = [0d0, 1d0, strain]
    statev(header + 1:header + block) = 0
    statev(header + block + 1:header + 2 * block) = reshape(derivatives(:n, :), [block])
    stress = whole_stress(:n)
    ddsdde = tangent(:n, :n)
  end subroutine
end module

! PNEWDT is optional because some hosts pass a null address for it.
recursive subroutine umat(stress, statev, ddsdde, sse, spd, scd, rpl, ddsddt, drplde, drpldt, stran, dstran, time, &
    dtime, temp, dtemp, predef, dpred, cmname, ndi, nshr, ntens, nstatv, props, nprops, coords, drot, pnewdt, &
    celent, dfgrd0, dfgrd1, noel, npt, layer, kspt, jstep, kinc)
  use iso_fortran_env, only: error_unit
  use fesra, only: fesra_not_converged
  use fesra_umat_support, only: respond
  implicit none
  character(80) :: cmname
  integer :: ndi, nshr, ntens, nstatv, nprops, noel, npt, layer, kspt, jstep(*), kinc
  double precision :: stress(ntens), statev(nstatv), ddsdde(ntens, ntens), sse, spd, scd, rpl, ddsddt(*), &
    drplde(*), drpldt, stran(ntens), dstran(ntens), time(*), dtime, temp, dtemp, predef(*), dpred(*), &
    props(nprops), coords(*), drot(*), celent, dfgrd0(*), dfgrd1(*)
  double precision, optional :: pnewdt
  character(400) :: errmsg
  integer :: stat
  call respond(stress, ddsdde, statev, dstran, props, ndi, stat, errmsg)
  if (stat == 0) return
  ! With no stiffness, a host that ignores PNEWDT cannot take the old stress for an answer.
  ddsdde = 0
  if (present(pnewdt)) pnewdt = 0.25d0
  if (stat /= fesra_not_converged .or. .not. present(pnewdt)) then
    write (error_unit, '(2a)') 'fesra UMAT: ', trim(errmsg)
    flush (error_unit)
  end if
end subroutine
