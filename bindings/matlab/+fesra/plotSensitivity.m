function lines = plotSensitivity(time, gradients, names, scales)
%PLOTSENSITIVITY Plot the histories of a response's derivatives, in the current axes.
%   fesra.plotSensitivity(TIME, GRADIENTS, NAMES) takes variables x steps, such as
%   found.gradient_history(:, RESPONSE, :) of a fesra.Model, and a cell array of the variables' names.
%   SCALES multiplies each variable's history: its value or standard deviation makes them comparable.
if ndims(gradients) == 3 && size(gradients, 2) == 1, gradients = reshape(gradients, size(gradients, 1), []); end
if isvector(gradients) && numel(gradients) == numel(time), gradients = gradients(:).'; end
count = size(gradients, 1);
if nargin < 3, names = arrayfun(@(i) sprintf('variable %d', i), 1:count, 'UniformOutput', false); end
names = cellstr(names);
label = 'd response / d variable';
if nargin < 4, scales = ones(count, 1); else, label = ['scale \times ' label]; end
if ~isequal(size(gradients), [numel(names), numel(time)]) || numel(scales) ~= count
    error('fesra:wrongSize', 'give a row of "gradients", a name and any scale for each variable, and a column for each time');
end
drawn = plot(time(:), (gradients .* scales(:)).', 'LineWidth', 1.5);
styles = {'-', '--', ':', '-.'};
colours = size(get(gca, 'ColorOrder'), 1);
for i = 1:count, set(drawn(i), 'LineStyle', styles{mod(floor((i - 1) / colours), 4) + 1}); end
grid on
xlabel('time');
ylabel(label);
set(legend(names, 'Location', 'eastoutside'), 'Interpreter', 'none');
if nargout > 0, lines = drawn; end
end
