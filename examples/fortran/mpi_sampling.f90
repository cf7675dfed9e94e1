! Subset simulation on any number of MPI ranks. Every rank runs the same analysis and evaluates its share of
! each batch, so all print the same bits as one rank would. The exact answer is 1.35e-3.
program mpi_sampling
  use fesra
  use mpi_f08
  implicit none
  type(fesra_variables) :: variables
  type(fesra_analysis) :: subset
  type(fesra_result) :: found
  double precision, allocatable :: x(:, :), g(:)
  double precision :: pf, cov
  integer :: rank, ranks, k
  logical :: with_gradients

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
  call variables%new()
  call variables%add('resistance', 'normal', [200d0, 20d0])
  call variables%add('load', 'normal', [125d0, 15d0])
  call subset%new('subset', variables)
  do
    call subset%ask(x, with_gradients)
    if (size(x) == 0) exit
    g = spread(0d0, 1, size(x, 2))
    do k = 1 + rank, size(g), ranks
      g(k) = x(1, k) - x(2, k) ! your analysis goes here
    end do
    ! A value is zero on all ranks but one, so a sum shares it exactly.
    call MPI_Allreduce(MPI_IN_PLACE, g, size(g), MPI_DOUBLE_PRECISION, MPI_SUM, MPI_COMM_WORLD)
    call subset%tell(g)
  end do
  call subset%result(found)
  call found%get('pf', pf)
  call found%get('cov', cov)
  print '(a, es23.16, a, es23.16)', 'pf =', pf, ', cov =', cov
  call MPI_Finalize()
end program
