function plotBandwidth(found, names)
%PLOTBANDWIDTH Plot each response's bandwidth against time, from the linear statistic 'moments'.
%   NAMES is an optional cell array, with a text for each response.
fesra.internal.need(found, {'time', 'bandwidth'}, 'the linear statistic ''moments''');
count = size(found.bandwidth, 2);
if nargin < 2, names = arrayfun(@(k) sprintf('response %d', k), 1:count, 'UniformOutput', false); end
if numel(names) ~= count
    error('fesra:wrongSize', '%d names were given for %d responses; give one for each', numel(names), count);
end
plot(found.time, found.bandwidth, 'LineWidth', 1.5);
axis([0, found.time(end), 0, 1.02]);
grid on
xlabel('time');
ylabel('bandwidth q');
set(legend(names, 'Location', 'northeast'), 'Box', 'off', 'Interpreter', 'none');
end
