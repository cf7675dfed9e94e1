function test_interrupt()
%TEST_INTERRUPT Octave only: Ctrl-C inside a law leaves the part usable. An interrupt ends the script, so the
%   check runs while it unwinds.
law = fesra.Law('slow', 'k', '', @step, 'differences');
point = law.material(2);
unwind_protect
    point.trial(1);
    disp('not interrupted');
unwind_protect_cleanup
    fprintf('stress = %g\n', point.trial(3));
end_unwind_protect
end

function [stress, tangent, history] = step(strain, history, k)
if strain == 1
    kill(getpid(), SIG().INT);
    pause(20);
end
stress = k * strain;
tangent = k;
end
