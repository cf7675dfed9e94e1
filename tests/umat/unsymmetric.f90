! Stands between the UMAT and the library, under the linker's --wrap, and makes any law linear and unsymmetric:
! d stress(i) / d strain(j) is 100 on the diagonal, plus i + 10 j / i.
function skewed(part, strain, n, stress, tangent) result(status) bind(c, name='__wrap_fesra_part_trial')
  use iso_c_binding
  implicit none
  type(c_ptr), value :: part
  integer(c_size_t), value :: n
  real(c_double) :: strain(n), stress(n)
  real(c_double), optional :: tangent(n, n)
  real(c_double) :: matrix(n, n)
  integer(c_int32_t) :: status
  integer :: i, j
  do concurrent(i=1:int(n), j=1:int(n))
    matrix(i, j) = merge(100, 0, i == j) + i + 10d0 * j / i
  end do
  stress = matmul(matrix, strain)
  if (present(tangent)) tangent = matrix
  status = merge(0, 1, c_associated(part))
end function
