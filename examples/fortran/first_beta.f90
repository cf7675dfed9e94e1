! How likely is a load to exceed a resistance?
module limit_state
  implicit none
contains
  subroutine margin(x, g, stat, gradient)
    double precision, intent(in) :: x(:)
    double precision, intent(out) :: g(:)
    integer, intent(inout) :: stat
    double precision, intent(inout), optional :: gradient(:, :)
    g = x(1) - x(2)
    if (present(gradient)) gradient(:, 1) = [1, -1]
    stat = 0 ! above 0: the analysis failed at x; below 0: stop
  end subroutine
end module

program first_beta
  use fesra
  use limit_state
  implicit none
  type(fesra_variables) :: variables
  type(fesra_analysis) :: form
  type(fesra_result) :: found
  double precision :: beta

  call variables%new()
  call variables%add('resistance', 'normal', [200d0, 20d0]) ! mean, standard deviation
  call variables%add('load', 'normal', [125d0, 15d0])
  call form%new('form', variables)
  call form%run(margin)
  call form%result(found)
  call found%get('beta', beta)
  print '(a, f7.4)', 'beta =', beta
end program
