function test_methods(pictures)
%TEST_METHODS The methods beyond FORM, and their plots, which go to the folder PICTURES.
random = fesra.Variables();
random.add('k', 'lognormal', [10 1]);
random.add('q', 'normal', [1 0.2]);
loads = (0.2:0.2:2)';
stretch = @(x) deal(x(2) * loads .^ 2 / x(1), [-x(2) / x(1); 1] * loads' .^ 2 / x(1));
margin = @(x) answer(x(1) - 4 * x(2) ^ 2, [1; -8 * x(2)]);

figure('Visible', 'off');
fosm = analyse('fosm', random, stretch, 'responses', 10);
fesra.plotPushover(loads, fosm);
assert(abs(fosm.sd(end) - sqrt(0.04 ^ 2 + 0.08 ^ 2)) < 1e-12 && numel(get(gca, 'Children')) == 3);
swings = analyse('swings', random, stretch, 'responses', 10);
kinds = {'swing_sd', 'cdf', 'pdf'};
for k = 1:3
    clf
    assert(isequal(fesra.plotSwings(swings, random, kinds{k}, 10), [2 1]));
end
clf
mvpp = analyse('mvpp', random, margin);
fesra.plotPrincipalPlane(mvpp);
assert(abs(mvpp.trace(7) - mvpp.beta) < 1e-3);
print(fullfile(pictures, 'plane.png'), '-dpng');
clf
sampled = analyse('importance_sampling', random, margin);
fesra.plotConvergence(sampled);
assert(abs(sampled.history(2, end) / sampled.pf - 1) < 0.05);

% Failure has probability 0.0668, and each cause of a run with no answer 0.0228.
standard = fesra.Variables();
standard.add('a', 'normal', [0 1]);
lastwarn('');
evalc('lossy = analyse(''monte_carlo'', standard, @troubled, ''max_samples'', 1000);');
[text, id] = lastwarn();
assert(strcmp(id, 'fesra:noAnswer') && strcmp(text, lossy.note));
assert(lossy.invalid_samples > 5 && lossy.unconverged_samples > 5);
assert(lossy.invalid_samples + lossy.unconverged_samples == lossy.failed_samples);
end

function g = troubled(x)
if x < -2, error('fesra:invalidParameter', 'the area is negative'); end
if x > 2, error('fesra:noEquilibrium', 'Newton diverged'); end
g = 1.5 - x;
end

function [g, gradient] = answer(g, gradient)
end

function found = analyse(method, random, evaluator, varargin)
analysis = fesra.Analysis(method, random);
analysis.set(varargin{:});
found = analysis.run(evaluator);
end
