! Runs the Fortran host's frame at its nominal values, and prints what b1_host.c prints, with names from 1.
! Usage: b1_fortran response|ddm REPEATS [complex_step|differences], the last for the host's own law.
program b1_host
  use own_law
  use steel_frame
  implicit none
  type(frame) :: host
  character(20) :: method, repeats, jacobian
  double precision :: fastest, start, now
  integer :: runs, stat, i

  if (command_argument_count() < 2) error stop 'usage: b1_fortran response|ddm REPEATS [complex_step|differences]'
  call get_command_argument(1, method)
  call get_command_argument(2, repeats)
  call get_command_argument(3, jacobian)
  read (repeats, *) runs
  if (jacobian == 'complex_step') call host%law%new_complex_step('steel', 'E fy b', 'plastic_strain', complex_steel)
  if (jacobian == 'differences') call host%law%new_differences('steel', 'E fy b', 'plastic_strain', real_steel)
  fastest = huge(fastest)
  do i = 1, runs
    call cpu_time(start)
    call host%analyse(nominal(), method == 'ddm', stat)
    if (stat /= 0) error stop 'the analysis failed'
    call cpu_time(now)
    fastest = min(fastest, now - start)
  end do

  print '(a, es25.16e3, ",", es25.16e3, a)', '{"response": [[', host%drift([steps / 2, steps]), ']], "gradient": {'
  do i = 1, size(host%drift_gradient, 1)
    print '(3a, es25.16e3, ",", es25.16e3, a)', '"', trim(variable_name(i)), '": [[', &
        host%drift_gradient(i, [steps / 2, steps]), merge(']],', ']] ', i < variables)
  end do
  print '(a, es12.5, a)', '}, "seconds":', fastest, '}'
end program
