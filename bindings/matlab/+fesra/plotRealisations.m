function plotRealisations(found, top)
%PLOTREALISATIONS Plot the first TOP (4) realisations of fesra.simulate, one above the other on one scale.
fesra.internal.need(found, {'time', 'realisations'}, 'the result of fesra.simulate');
if nargin < 2, top = 4; end
shown = found.realisations(:, 1:min(top, size(found.realisations, 2)));
if isempty(shown), error('fesra:wrongSize', 'there is no realisation to plot; simulate at least one'); end
peak = max([abs(shown(:)); realmin]);
numbers = size(shown, 2):-1:1;
plot(found.time, shown(:, numbers) - 2 * peak * numbers, 'Color', [0 0.447 0.741]);
set(gca, 'YTick', -2 * peak * numbers, 'YTickLabel', arrayfun(@num2str, numbers, 'UniformOutput', false));
axis([0, found.time(end), -peak * (2 * numbers(1) + 1), -peak]);
grid on
xlabel('time');
ylabel('realisation');
title(sprintf('largest magnitude %.3g', peak), 'FontWeight', 'normal');
end
