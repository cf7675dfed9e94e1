! How does a yielded bar's stress depend on its yield stress?
program first_gradient
  use fesra
  implicit none
  type(fesra_part) :: steel
  double precision :: stress, dstress

  call steel%new_material('bilinear', [200d3, 400d0, 0.02d0]) ! E, fy, b
  call steel%set_gradients(1)
  call steel%seed(1, 'fy')
  call steel%trial(0.01d0, stress)
  call steel%unconditional(0d0, dforce=dstress) ! the strain is given, so its derivative is 0
  call steel%commit()
  print '(a, f6.1, a, f5.2)', 'stress =', stress, ', d stress / d fy =', dstress
end program
