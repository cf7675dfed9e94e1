function test_package()
%TEST_PACKAGE The MATLAB layer against closed forms: shapes, indices from 1, ownership, callbacks and bad input.
for test = {@shapes_and_indices, @clay, @handles, @parts_and_adjoint, @own_laws, @failing_laws, @analyses, @models, @threads, @files}
    test{1}();
    [~, ~, alive] = fesra_mex('version');
    assert(alive == 0, '%s left %d objects', func2str(test{1}), alive);
end
end

function near(found, expected, tolerance)
if nargin < 3, tolerance = 1e-9; end
assert(isequal(size(found), size(expected)), 'the shape is %s', mat2str(size(found)));
assert(all(abs(found(:) - expected(:)) <= tolerance * max(abs(expected(:)))), 'got %s', mat2str(found(:), 6));
end

function clay()
soil = fesra.material('multi_yield_clay_plane_strain', [6e4 2e5 40 0.1]);
quad = fesra.element('quad_2d', [0 0 3 0 3 1 0 1 2], soil, 'formulation', 'b_bar');
quad.setGradients(1);
quad.seed(1, 'tau_max');
top = [0 0 0 0 1 0 1 0];
force = quad.trial(0.2 * top);
near(top * [force, quad.conditional()], [240 6]);
end

function refused(work, identifier, words)
try
    work();
catch problem
    assert(strcmp(problem.identifier, identifier) && ~isempty(strfind(problem.message, words)), ...
           'expected "%s", got %s: %s', words, problem.identifier, problem.message);
    return
end
error('expected "%s", got no error', words);
end

function shapes_and_indices()
soft = fesra.material('elastic', 10);
section = fesra.section('fibre_2d', [-1 2 1, 1 3 2], {soft, fesra.material('elastic', 100)});
section.setGradients(2);
section.seed(1, 'material[1].E');
section.seed(2, 'fibre[2].area');
number = section.watch('fibre[2].stress');
near(section.trial([0.5 0]), [160; -140]);
near(section.response(number), 50);
near(section.conditional(), [1 50; 1 -50]);
near(section.conditional(2), [50; -50]);
near(section.addConditional([3 0], zeros(3, 2)), [0 0; 0 0; -1 -50]);
near(section.unconditional([0 1; 0 0]), [1 370; 1 -330]);
near(section.responseDerivative(number), [0 100]);
section.commit();
twin = section.clone();
twin.reset();
twin.loadState(section.saveState());
near(twin.committed(), [0.5; 0]);
near(twin.matrix('initial_stiffness'), [320 -280; -280 320]);
[names, values] = section.parameters();
near(values(strcmp(names, 'material[2].E')), 100);
assert(any(strcmp(section.responses(), 'fibre[2].stress')));

refused(@() section.seed(0, 'E'), 'fesra:outOfRange', 'counts from 1');
refused(@() section.seed(1.5, 'E'), 'fesra:outOfRange', 'whole number');
refused(@() section.seed(3, 'E'), 'fesra:outOfRange', 'add 1');
refused(@() section.seed(1, 'fibre[0].area'), 'fesra:outOfRange', 'from 1');
refused(@() section.seed(1, 7), 'fesra:invalidValue', 'text');
refused(@() section.seed(1, ['E' char(0) 'x']), 'fesra:invalidValue', 'NUL');
refused(@() section.trial([1 2 3]), 'fesra:wrongSize', '3');
refused(@() section.trial([1 NaN]), 'fesra:invalidValue', 'NaN');
for wrong = {'ab', single([1 2]), [1i 2], sparse([1 2]), {1, 2}}
    refused(@() section.trial(wrong{1}), 'fesra:invalidValue', 'doubles');
end
refused(@() section.unconditional(zeros(1, 4)), 'fesra:wrongSize', '"du" is 1 x 4, but must be 2 x 2');
refused(@() section.conditional(1, 1e12), 'fesra:tooLarge', 'numbers');
refused(@() fesra.material('steal', 1), 'fesra:unknownName', 'bilinear');
refused(@() fesra.section('fibre_2d', [1 2 0], soft), 'fesra:outOfRange', 'counts from 1');
refused(@() fesra.section('fibre_2d', [-1 2 1; 1 3 1], soft), 'fesra:wrongSize', 'vector');
refused(@() fesra.element('spring', [], soft, 'a', 1, 'b'), 'fesra:invalidValue', 'pairs');
end

function handles()
steel = fesra.material('elastic', 1);
alias = steel;
stale = fesra.Part(steel.id);
delete(steel);
refused(@() alias.trial(0), 'fesra:nullArgument', 'deleted');
refused(@() stale.trial(0), 'fesra:nullArgument', 'deleted');
refused(@() trial(fesra.Part(uint64(12345)), 0), 'fesra:nullArgument', 'not made');
refused(@() trial(fesra.Part(1), 0), 'fesra:invalidValue', 'no fesra object');
refused(@() fesra.element('spring', [], fesra.Variables()), 'fesra:invalidValue', 'not a fesra_part');
refused(@() fesra.element('spring', [], 3), 'fesra:invalidValue', 'fesra object');
refused(@() fesra_mex('part_trial'), 'fesra:unknownName', 'fesra_build');
kept = fesra.material('elastic', 2);
clear fesra_mex
near(kept.trial(3), 6);
end

function parts_and_adjoint()
% Two bars in a row carry a force of 6, so their end moves by 6 / k1 + 6 / k2.
bars = {fesra.element('spring', [], fesra.material('elastic', 2)), fesra.element('spring', [], fesra.material('elastic', 3))};
for i = 1:2
    bars{i}.setGradients(2);
    bars{i}.seed(i, 'E');
    bars{i}.record();
end
both = fesra.Parts(bars);
[force, tangent] = both.trial([0 3; 3 5]);
near(force, [-6 -6; 6 6]);
near(tangent, cat(3, 2 * [1 -1; -1 1], 3 * [1 -1; -1 1]));
du = [5 -3; -3 3] \ both.addConditional([0 1; 1 2], zeros(2));
near(du(2, :), [-6 / 4, -6 / 9]);
both.takeUnconditional([0 1; 1 2], du);
both.commit();
for i = 1:2, bars{i}.adjointStart(1); end
both.adjointDeformation();
both.adjointForce(-[0 1/2; 1/2 5/6]);
near(bars{1}.adjointGradient() + bars{2}.adjointGradient(), du(2, :));
near(bars{2}.adjointParameter('E'), -6 / 9);
refused(@() both.trial(zeros(4, 1)), 'fesra:wrongSize', 'must be 2 x 2');
end

function own_laws()
[expected, ~, values] = portal_model();
assert(max(abs(expected.gradient_history(2, :))) > 0, 'the frame must yield');
for way = {'complex_step', 1e-10; 'differences', 1e-5}'
    law = fesra.Law('steel', {'E', 'fy', 'b'}, {'plastic_strain'}, @bilinear_step, way{1});
    found = portal_model(law.material([2e8 3e5 0.02]));
    gap = max(abs(found.gradient_history - expected.gradient_history), [], 3) ./ max(abs(expected.gradient_history), [], 3);
    fprintf('%s: %d gradients, largest error %.1e\n', way{1}, numel(values), max(gap));
    assert(all(gap < way{2}));
end
end

function [stress, tangent, history, jacobian] = cubic(strain, history, p, holder)
stress = p(1) * strain + p(2) * strain^3;
tangent = p(1) + 3 * p(2) * strain^2;
jacobian = [tangent, strain, strain^3];
switch real(strain)
    case 11, error('fesra:notConverged', 'too far');
    case 12, error('host:broken', 'my own words');
    case 13, stress = [1 2];
    case 14, commit(holder('point'));
    case 15, delete(holder('point'));
    case 16, stress = 1i;
end
end

function failing_laws()
holder = containers.Map();
law = fesra.Law('cubic', 'k, c', {}, @(e, h, p) cubic(e, h, p, holder), 'exact');
point = law.material([3 1]);
delete(law);
holder('point') = point;
point.setGradients(2);
point.seed(1, 'k');
point.seed(2, 'c');
refused(@() point.trial(11), 'fesra:notConverged', 'cut the step');
refused(@() point.trial(12), 'host:broken', 'my own words');
refused(@() point.trial(13), 'fesra:wrongSize', 'one stress');
refused(@() point.trial(14), 'fesra:outOfOrder', 'in use');
refused(@() point.trial(16), 'fesra:invalidValue', 'real');
near([point.trial(2), point.conditional()], [14 2 8]);
point.trial(15);
refused(@() point.trial(0), 'fesra:nullArgument', 'deleted');
refused(@() fesra.Law('a', 'E E', '', @sin), 'fesra:invalidValue', 'E');
end

function [g, gradient] = margin(x)
g = x(1) - x(2);
gradient = [1 -1];
end

function analyses()
random = fesra.Variables();
random.add('r', 'normal', [10 1]);
random.add('s', 'normal', [7 1]);
random.setCorrelations([1 0.2; 0.2 1]);
near(random.normalCorrelation(1, 2), 0.2);
random.correlate('r', 2, 0.5);
assert(isequal(random.names(), {'r'; 's'}) && random.index('s') == 2);
near(random.marginal('s', 'cdf', [7 7]), [0.5 0.5]);
near(random.toPhysical(random.toStandard([9 8])), [9; 8]);
form = fesra.Analysis('form', random.clone());
refused(@() form.run(@(x) deal(1, [1 2 3])), 'fesra:wrongSize', 'must be 2 x 1');
refused(@() form.run(@(x) deal([1 2], [1 2])), 'fesra:wrongSize', 'must return 1');
refused(@() form.run(@margin, @(varargin) error('host:stop', 'enough')), 'host:stop', 'enough');
found = form.resume(@margin);
near([found.beta; found.design_point], [3; 8.5; 8.5]);
refused(@() form.run(@(x) deal(NaN, [])), 'fesra:hostFailed', 'fail');
found = form.run(@(x) deal(x(1) - x(2) - 1, [1; -1]));
near(found.beta, 2);
form.set('differences', true);
found = form.run(@(x) x(1) - x(2));
near(found.beta, 3, 1e-6);
refused(@() form.set('strats', 2), 'fesra:unknownName', 'starts');

% The system x <- 0.9 x + f dt has the variance 2 pi psd dt / (1 - 0.81).
noise = fesra.Variables();
noise.addProcess('f', 'white_noise', [200 0.1 1]);
weights = 0.1 * 0.9 .^ (199:-1:0);
telm = fesra.Analysis('telm', noise, 'thresholds', 5);
telm.run(@(f) deal(weights * f, weights));
found = telm.statistic('stationary', noise, 5);
near(found.variance, 0.2 * pi / 0.19);
end

function models()
% A spring on the second DOF, pushed to u = 0.5 and so loaded by k u.
model = fesra.Model(2);
nodes = [model.addNode([0 0], 2), model.addNode([0 1], 2)];
model.addConstraint('fixed', 1, 1:2);
model.addConstraint('fixed', 2, 1);
model.addElement('spring', nodes, 2, fesra.material('elastic', 8));
model.setMass(2, [2 2]);
model.addNodalLoad(model.addLoad('linear'), 2, [0 1]);
model.addStage('displacement_control', 2, 0.25, 'node', 2, 'dof', 2);
model.addResponse('node[1].reaction[2]', [1 7]);
model.addVariable('element[1].E');
found = run(model.clone(), 'ddm');
near(found.gradient_history(:), [-0.25; -0.5]);
near(model.evaluate(6), 4);
model.run('adjoint');
near(model.adjointGradient([1 1]), -0.75);
found = model.modes(1);
near(found.omega, 2);
refused(@() model.run('ddm', @(done, total) error('host:stop', '%d of %d', done, total)), 'host:stop', 'of 2');
random = fesra.Variables();
random.add('k', 'normal', [8 2]);
found = run(fesra.Analysis('form', random), model);
near(found.beta, 3, 1e-6);
[v, a] = predict(fesra.Newmark(2), 1, 2, 3);
[byU, byV, byA] = adjointPredict(fesra.Newmark(2), 5, 7);
near([byU byV byA] * [1; 2; 3], 5 * v + 7 * a);
[v, a] = correct(fesra.Newmark(2), 3 * ones(2, 3), zeros(2, 3), ones(2, 3));
near([v, a], repelem([3 4; 3 4], 1, 3));
end

function threads()
% A law written here cannot run on another thread, so the analysis goes on with one.
random = fesra.Variables();
random.add('k', 'lognormal', [8 2]);
law = fesra.Law('linear', {'E'}, {}, @(strain, old, p) deal(p * strain, p, old));
means = [];
for material = {fesra.material('elastic', 8), law.material(8)}
    model = fesra.Model(1);
    nodes = [model.addNode(0, 1), model.addNode(0, 1)];
    model.addConstraint('fixed', 1, 1);
    model.addElement('spring', nodes, 1, material{1});
    model.addNodalLoad(model.addLoad('linear'), 2, 1);
    model.addStage('load_control', 1, 1);
    model.addResponse('node[2].displacement[1]');
    model.addVariable('element[1].E');
    for count = [1 3]
        found = run(fesra.Analysis('sampled_moments', random, 'samples', 100, 'threads', count), model);
        means(end + 1) = found.mean;
    end
end
near(means, repmat(means(1), 1, 4), 1e-14);
near(means(1), (1 + 0.25 ^ 2) / 8, 0.1);
end

function files()
path = tempname();
file = fopen(path, 'w');
fprintf(file, '%g %g %g\n', [0 0.5 1; 1 2 3; 4 5 6]);
fclose(file);
record = fesra.readRecord(path, 'column', 3);
delete(path);
near([record.dt; record.acceleration], [0.5; 4; 5; 6]);
refused(@() fesra.readRecord(path), 'fesra:unreadable', path);
kind = fesra.kinds('element', 'force_beam_2d');
assert(strcmp(kind.options{strcmp(kind.options(:, 1), 'rule'), 2}, 'lobatto'));
assert(any(strcmp(fesra.kinds(), 'method')) && any(strcmp(fesra.kinds('method'), 'telm')));
assert(~isempty(strfind(help('fesra.material'), 'uniaxial')));
end
