function [drift, gradient] = steel_frame(x)
%STEEL_FRAME A small finite element program: the pushover of the frame of Haukaas and Scott (2006, section 10.1).
%   It owns its mesh, assembly and Newton loop, in kN and m. X holds the variables of frame_variables.
%   DRIFT is that of the top left joint at 100 steps. The lines marked DDM give its GRADIENT, 179 x 100.
steps = 100;
gradients = numel(x) * (nargout > 1);
[elements, equations, joints] = build(x, gradients);
count = max(equations(:));
free = equations > 0;
rows = repmat(equations, 6, 1);
columns = kron(equations, ones(6, 1));
kept = rows > 0 & columns > 0;
[gravity, lateral, u] = deal(zeros(count, 1));
gravity(joints(2, [2:4, 14:16])) = -50;
gravity(joints(2, [6:8, 10:12])) = -100;
lateral(joints(1, 2:4)) = [133 267 400];

drift = zeros(1, steps);
gradient = zeros(gradients, steps);
for step = 1:steps
    for iteration = 1:50
        padded = [0; u];
        [force, tangent] = elements.trial(padded(equations + 1));
        stiffness = sparse(rows(kept), columns(kept), tangent(kept(:)), count, count);
        residual = gravity + step / steps * lateral - accumarray(equations(free), force(free), [count 1]);
        if norm(residual, Inf) < 1e-8, break, end
        if iteration == 50, error('fesra:notConverged', 'step %d did not converge', step); end
        u = u + stiffness \ residual;
    end
    if gradients > 0 % DDM: K du = -(the derivative of the resisting force at fixed u)
        du = stiffness \ elements.addConditional(equations, zeros(count, gradients));
        elements.takeUnconditional(equations, du);
        gradient(:, step) = du(joints(1, 4), :);
    end
    elements.commit();
    drift(step) = u(joints(1, 4));
end
end

function [elements, equations, joints] = build(x, gradients)
% Joints are numbered upwards along each column line. Each of the 12 columns and 9 girders is four elements.
paths = {'E', 'fy', 'b', 'd', 'tw', 'bf', 'tf'};
coordinates = {'node[1].x', 'node[2].x'; 'node[1].y', 'node[2].y'};
above = find(mod(1:16, 4) ~= 1);
ends = [above - 1, above(1:9); above, above(1:9) + 4];
joints = zeros(3, 16); % their equations, 0 where fixed
joints(:, above) = reshape(189 + (1:36), 3, []);
elements = cell(4, 21);
equations = zeros(6, 84);
for member = 1:21
    own = member:21:147;
    position = 147 + [0; 16] + ends(:, member)'; % the variables x and y of both joints
    steel = fesra.material('bilinear', x(own(1:3)));
    section = fesra.section('wide_flange_2d', x(own(4:7)), steel, 'n_web=10 n_flange=2');
    nodes = [joints(:, ends(1, member)), reshape(9 * member + (-8:0), 3, 3), joints(:, ends(2, member))];
    for piece = 1:4
        share = [5 - piece, 4 - piece; piece - 1, piece] / 4; % of each joint in each node
        element = fesra.element('displacement_beam_2d', reshape(x(position) * share, 1, 4), section);
        elements{piece, member} = element;
        equations(:, 4 * (member - 1) + piece) = reshape(nodes(:, piece:piece + 1), 6, 1);
        if gradients == 0, continue, end
        % DDM: say which variable moves which parameter. A joint drags the member's own nodes along.
        element.setGradients(gradients);
        for i = 1:7, element.seed(own(i), paths{i}); end
        for i = 1:4
            [direction, node] = ind2sub([2 2], i);
            for joint = 1:2, element.seed(position(direction, joint), coordinates{i}, share(joint, node)); end
        end
    end
end
elements = fesra.Parts(elements);
end
