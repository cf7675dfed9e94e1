function plotFailureProbability(found, response)
%PLOTFAILUREPROBABILITY Plot the chance of first passage by each time, from the linear statistic 'first_passage'.
%   RESPONSE is the number of the response, by default 1.
fields = {'poisson', 'vanmarcke', 'modified_vanmarcke', 'upper_bound'};
fesra.internal.need(found, [{'time'}, fields], 'the linear statistic ''first_passage''');
if nargin < 2, response = 1; end
if ~isscalar(response) || ~ismember(response, 1:size(found.poisson, 2))
    error('fesra:outOfRange', 'the response must be a number from 1 to %d', size(found.poisson, 2));
end
curves = cellfun(@(name) found.(name)(:, response), fields, 'UniformOutput', false);
lines = plot(found.time, [curves{:}], 'LineWidth', 1.5);
set(lines(end), 'LineStyle', ':', 'Color', [0.4 0.4 0.4]);
xlim([0, found.time(end)]);
grid on
xlabel('time');
ylabel('probability of first passage');
set(legend({'Poisson', 'Vanmarcke', 'modified Vanmarcke', 'upper bound'}, 'Location', 'northwest'), 'Box', 'off');
end
