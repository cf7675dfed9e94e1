% How does a yielded bar's stress depend on its yield stress?
steel = fesra.material('bilinear', [200e3 400 0.02]); % E, fy, b
steel.setGradients(1);
steel.seed(1, 'fy');
stress = steel.trial(0.01);
dstress = steel.unconditional(0); % the strain is given, so its derivative is 0
steel.commit();
fprintf('stress = %g, d stress / d fy = %g\n', stress, dstress);
