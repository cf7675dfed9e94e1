function plotConvergence(found)
%PLOTCONVERGENCE Draw a sampling method's estimate against the samples, within two standard errors.
fesra.internal.need(found, {'history'}, 'the result of a sampling method');
samples = found.history(1, :);
pf = found.history(2, :);
margin = 2 * pf .* found.history(3, :);
semilogx(samples, pf, 'b-', samples, max(pf - margin, 0), 'b--', samples, pf + margin, 'b--');
xlabel('samples');
ylabel('pf \pm 2 standard errors');
grid on;
end
