function order = plotSwings(found, names, kind, response, most)
%PLOTSWINGS Draw a tornado or a javelin diagram of a 'swings' result, in the current axes.
%   NAMES is a fesra.Variables, or a cell array. KIND is 'swing_range' (default) or 'swing_sd' for a tornado, and
%   'cdf' or 'pdf' for a javelin. RESPONSE is by default the first, and MOST is how many variables to show, by
%   default 7. ORDER has their positions, the largest swing first.
if nargin < 3 || isempty(kind), kind = 'swing_range'; end
if nargin < 4 || isempty(response), response = 1; end
if nargin < 5, most = 7; end
kind = char(kind);
fesra.internal.need(found, {kind, 'javelin'}, 'the result of swings');
if isa(names, 'fesra.Variables'), names = names.names(); end
isTornado = strncmp(kind, 'swing', 5);
values = found.javelin(:, :, response);
if isTornado, values = found.(kind)(:, :, response); end
[~, ranked] = sort(abs(values(end, :) - values(1, :)), 'descend');
ranked = ranked(1:min(most, end));
if isTornado
    ax = newplot();
    colours = [0 0.447 0.741; 0.85 0.325 0.098];
    centre = found.mean(response);
    for row = 1:numel(ranked)
        for side = 1:2
            tip = values(side, ranked(row));
            patch([centre tip tip centre], row + [-0.4 -0.4 0.4 0.4], colours(side, :), 'EdgeColor', 'none');
        end
    end
    set(ax, 'YTick', 1:numel(ranked), 'YTickLabel', names(ranked), 'TickLabelInterpreter', 'none', 'YDir', 'reverse');
    xlabel('response (blue: variable low, red: high)');
else
    plot(values(:, ranked), found.(kind)(:, ranked, response));
    set(legend(names(ranked)), 'Interpreter', 'none');
    xlabel('response');
    ylabel(['one-parameter ' upper(kind)]);
end
grid on;
if nargout > 0, order = ranked; end
end
