function test_long_call()
%TEST_LONG_CALL Octave only: Ctrl-C ends a call that runs no Octave code, and would take hours.
ground = fesra.Variables();
ground.addProcess('a', 'conte_peng', [1e6, 0.02, 1.5, 2, 0.001, 0, 2, 12]);
noise = fesra.Variables();
noise.addProcess('f', 'white_noise', [10, 1, 1]);
unwind_protect
    system(sprintf('sleep 1; kill -INT %d', getpid()), false, 'async');
    fesra.simulate('cosines', ground, 10);
    disp('not interrupted');
unwind_protect_cleanup
    found = fesra.simulate('filter', noise, 1);
    fprintf('interrupted, and then %d steps\n', numel(found.realisations));
end_unwind_protect
end
