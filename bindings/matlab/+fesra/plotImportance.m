function order = plotImportance(found, names, most, measure)
%PLOTIMPORTANCE Rank the variables of a FORM result by importance, in the current axes.
%   fesra.plotImportance(FOUND, VARIABLES) takes a fesra.Variables, or a cell array of names.
%   MOST is how many to show, by default 15. MEASURE is 'gamma' (default), 'alpha', 'delta' or 'eta'.
%   ORDER has the positions of the variables shown, the most important first.
if nargin < 3 || isempty(most), most = 15; end
if nargin < 4, measure = 'gamma'; end
measure = char(measure);
fesra.internal.need(found, {measure, 'beta'}, 'the result of a FORM analysis that has converged');
if isa(names, 'fesra.Variables'), names = names.names(); end
values = found.(measure)(:);
if numel(names) ~= numel(values)
    error('fesra:wrongSize', 'there are %d names for %d variables', numel(names), numel(values));
end
[~, ranked] = sort(abs(values), 'descend');
ranked = ranked(1:min(most, end));
rows = (1:numel(ranked))';
ax = newplot();
colours = [0 0.447 0.741; 0.85 0.325 0.098];
for row = rows'
    value = values(ranked(row));
    patch([0 value value 0], row + [-0.4 -0.4 0.4 0.4], colours(1 + (value > 0), :), 'EdgeColor', 'none');
end
set(ax, 'YTick', rows, 'YTickLabel', names(ranked), 'TickLabelInterpreter', 'none', 'YDir', 'reverse', ...
    'YLim', [0.4, numel(rows) + 0.6], 'XLim', [-1.1 1.1] * max([abs(values); eps]), 'XGrid', 'on', 'Box', 'on');
label = ['\' measure];
if strcmp(measure, 'gamma'), label = [label ': resistances below 0, loads above']; end
xlabel(label);
title(sprintf('%d of %d variables, \\beta = %.3f', numel(rows), numel(values), found.beta));
if nargout > 0, order = ranked; end
end
