! FORM on the frame of steel_frame.f90: how likely is its roof to drift more than 3% of its height?
program frame_form
  use fesra
  use steel_frame
  implicit none
  type(frame) :: host
  type(fesra_variables) :: random
  type(fesra_analysis) :: form
  type(fesra_result) :: found
  double precision :: beta
  double precision, allocatable :: importance(:)
  integer :: rank, top

  call describe(random)
  call form%new('form', random)
  call form%run(host)
  call form%result(found)
  call found%get('beta', beta)
  call found%get('gamma', importance)
  print '(a, f7.4)', 'beta =', beta
  do rank = 1, 10
    top = maxloc(abs(importance), 1)
    print '(i4, 2x, a, f8.4)', rank, variable_name(top), importance(top)
    importance(top) = 0
  end do
end program
