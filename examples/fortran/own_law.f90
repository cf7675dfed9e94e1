! Bilinear steel as a host would write it, with no derivative code:
!   call law%new_complex_step('steel', 'E fy b', 'plastic_strain', complex_steel)
module own_law
  implicit none
contains
  subroutine complex_steel(strain, p, history, stress, stat)
    complex(kind(1d0)), intent(in) :: strain, p(:) ! E, fy, b
    complex(kind(1d0)), intent(inout) :: history(:)
    complex(kind(1d0)), intent(out) :: stress
    integer, intent(inout) :: stat
    complex(kind(1d0)) :: centre, radius
    if (p(1)%re <= 0) stat = -1
    centre = p(3) * p(1) * strain
    radius = (1 - p(3)) * p(2)
    stress = p(1) * (strain - history(1))
    if (abs(real(stress - centre)) <= radius%re * (1 + 1d-12)) return
    stress = centre + sign(1d0, real(stress - centre)) * radius
    history(1) = strain - stress / p(1)
  end subroutine

  ! The same in real numbers, for new_differences.
  subroutine real_steel(strain, p, history, stress, tangent, stat)
    double precision, intent(in) :: strain, p(:)
    double precision, intent(inout) :: history(:)
    double precision, intent(out) :: stress, tangent
    integer, intent(inout) :: stat
    double precision :: centre, radius
    if (p(1) <= 0) stat = -1
    centre = p(3) * p(1) * strain
    radius = (1 - p(3)) * p(2)
    stress = p(1) * (strain - history(1))
    tangent = p(1)
    if (abs(stress - centre) <= radius * (1 + 1d-12)) return
    stress = centre + sign(radius, stress - centre)
    tangent = p(3) * p(1)
    history(1) = strain - stress / p(1)
  end subroutine
end module
