function panels = plotTelm(found)
%PLOTTELM Plot a TELM result in the current figure, and return its four axes.
%   They show the reliability index and the tail probability at each threshold, and the impulse and
%   frequency responses of the tail-equivalent systems: at most six, spread over those that were solved.
fesra.internal.need(found, {'thresholds', 'beta', 'pf', 'dt', 'irf', 'omega', 'frf_real', 'frf_imaginary'}, ...
                    'the result of a TELM analysis');
[thresholds, order] = sort(found.thresholds);
solved = order(isfinite(found.beta(order)));
if isempty(solved), error('fesra:invalidValue', 'no threshold has been solved, so there is nothing to plot'); end
shown = solved(unique(round(linspace(1, numel(solved), 6))));
clf
drawn(1) = axes('Position', [0.14 0.64 0.33 0.32]);
plot(thresholds, found.beta(order), 'o-', 'LineWidth', 1.5);
label('threshold', 'reliability index \beta');
drawn(2) = axes('Position', [0.64 0.64 0.33 0.32]);
semilogy(thresholds, found.pf(order), 'o-', 'LineWidth', 1.5);
label('threshold', 'tail probability');
drawn(3) = axes('Position', [0.14 0.14 0.33 0.32]);
plot((0:size(found.irf, 1) - 1)' * found.dt, found.irf(:, shown), 'LineWidth', 1.2);
label('lag', 'impulse response');
drawn(4) = axes('Position', [0.64 0.14 0.33 0.32]);
gain = hypot(found.frf_real(:, shown), found.frf_imaginary(:, shown));
band = 1:min(size(gain, 1), 1 + find(max(gain, [], 2) >= 0.02 * max(gain(:)), 1, 'last'));
plot(found.omega(band), gain(band, :), 'LineWidth', 1.2);
label('circular frequency \omega', '|frequency response|');
names = arrayfun(@(t) sprintf('at %.3g', t), found.thresholds(shown), 'UniformOutput', false);
set(legend(names, 'Location', 'northeast'), 'Box', 'off', 'FontSize', 7);
if nargout > 0, panels = drawn; end
end

function label(x, y)
set(gca, 'FontSize', 8);
grid on
xlabel(x);
ylabel(y);
end
