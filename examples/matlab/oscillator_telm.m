function [found, telm, noise] = oscillator_telm(levels)
%OSCILLATOR_TELM TELM on a Bouc-Wen oscillator under white noise, after Fujimura and Der Kiureghian (2007).
%   The host steps by Newmark's average acceleration, in SI units, and gets 600 gradients by DDM.
%   LEVELS are the thresholds over the linear standard deviation. fesra.plotTelm(found) shows the result.
if nargin < 1, levels = [0.5 1 2 3]; end
sigma0 = 0.29959938268055;
steps = 600;
dt = 0.02;
spring = fesra.material('bouc_wen', [2.1e7, 0.1, 1, 0.5 / sigma0, 0.5 / sigma0, 1]);
spring.setGradients(steps);
noise = fesra.Variables();
noise.addProcess('ground', 'white_noise', [steps dt 1]);
telm = fesra.Analysis('telm', noise, 'thresholds', levels * sigma0);
found = telm.run(@(ground) shake(spring, dt, ground));
fprintf('beta =%s\n', sprintf(' %.4f', found.beta));
end

function [last, gradient] = shake(spring, dt, ground)
% The first entry of u, v and a is the response, and the others are its derivatives for the ordinates.
mass = 3e5;
damping = 1.5e5;
inertia = 4 * mass / dt^2 + 2 * damping / dt;
[u, v, a] = deal(zeros(1, 1 + numel(ground)));
spring.reset();
for step = 1:numel(ground)
    old = u;
    rhs = mass * (4 * v / dt + a) + damping * v + inertia * old;
    rhs([1, 1 + step]) = rhs([1, 1 + step]) - mass * [ground(step), 1];
    u(1) = u(1) + dt * v(1);
    for iteration = 1:50
        [force, tangent] = spring.trial(u(1));
        residual = rhs(1) - inertia * u(1) - force;
        if abs(residual) < 1e-11 * inertia, break, end
        if iteration == 50, error('fesra:notConverged', 'step %d did not converge', step); end
        u(1) = u(1) + residual / (inertia + tangent);
    end
    u(2:end) = (rhs(2:end) - spring.conditional()) / (inertia + tangent);
    spring.unconditional(u(2:end));
    spring.commit();
    a = 4 * (u - old) / dt^2 - 4 * v / dt - a;
    v = 2 * (u - old) / dt - v;
end
last = u(1);
gradient = u(2:end);
end
