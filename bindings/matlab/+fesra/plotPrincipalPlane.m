function plotPrincipalPlane(found, plane)
%PLOTPRINCIPALPLANE Draw the traces of an 'mvpp' result in one plane, by default the first, in the current axes.
if nargin < 2, plane = 1; end
fesra.internal.need(found, {'grid', 'trace', 'trace_sorm'}, 'the result of mvpp');
offsets = found.grid(:);
plot(offsets, abs(found.beta) + 0 * offsets, 'k:', offsets, found.trace_sorm(:, plane), 'k--', ...
    offsets, reshape(found.trace(:, plane, :), numel(offsets), []), 'o-');
legend('FORM', 'SORM', 'surface');
xlabel(sprintf('principal direction %d', plane));
ylabel('towards the design point');
grid on;
end
