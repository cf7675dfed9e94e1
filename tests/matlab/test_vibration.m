function test_vibration(pictures)
%TEST_VIBRATION Ground motions and linear systems, and their plots, which go to the folder PICTURES.
ground = fesra.Variables();
ground.addProcess('a', 'conte_peng', [200 0.04, 9 1 1.6 0 6 32, 7 2 1.5 0.4 4 14]);
squares = fesra.processStatistic('mean_square', ground);
assert(abs(squares.mean_square(10) / (3.6 * exp(-0.64)) ^ 2 - 1) < 1e-12);
drawn = fesra.simulate('filter', ground, [3 7]);
third = fesra.simulate('filter', ground, [1 7 2]);
assert(isequal(drawn.realisations(:, 3), third.realisations));

M = diag([1 2]);
C = [0.6 4; -4 0.9];
K = sparse([300 -100; -100 100]);
system = fesra.LinearSystem(M, C, K, [1 3]);
system.setResponses([1 2 3; 4 5 6], eye(2, 3));
found = system.frequencyResponse([0 7]);
expected = ((K + 7i * C - 49 * M) \ [1; 3]).' * ([1 2 3; 4 5 6] + 7i * eye(2, 3));
assert(norm(found.frf_real(2, :) + 1i * found.frf_imaginary(2, :) - expected) < 1e-12 && system.count() == 2);
lowest = fesra.LinearSystem(M, C, K, [1 3], 'modes', 1);
modes = lowest.modes();
assert(abs(modes.omega / min(abs(polyeig(full(K), C, M))) - 1) < 1e-12);
try
    fesra.LinearSystem(M, C, eye(3), [1 3]);
    error('a stiffness of another size was taken');
catch refusal
    assert(refusal.identifier, 'fesra:wrongSize');
end

figure('Visible', 'off');
system.setResponses(eye(2));
plots = {
    'realisations', @fesra.plotRealisations, drawn, 3
    'spectrum', @fesra.plotEvolutionarySpectrum, fesra.processStatistic('spectrum', ground, 0:45), 1
    'bandwidth', @fesra.plotBandwidth, system.statistic('moments', ground), 2
    'passage', @fesra.plotFailureProbability, system.statistic('first_passage', ground, [0.1 -0.1]), 4};
for k = 1:size(plots, 1)
    clf
    plots{k, 2}(plots{k, 3});
    assert(numel(get(gca, 'Children')) == plots{k, 4});
    print(fullfile(pictures, [plots{k, 1} '.png']), '-dpng');
end
end
