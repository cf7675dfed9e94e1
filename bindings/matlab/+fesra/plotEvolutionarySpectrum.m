function plotEvolutionarySpectrum(found)
%PLOTEVOLUTIONARYSPECTRUM Plot the process statistic 'spectrum', as contours over time and frequency.
fesra.internal.need(found, {'time', 'omega', 'spectrum'}, 'the process statistic ''spectrum''');
[omega, order] = unique(found.omega);
shown = unique(round(linspace(1, numel(found.time), 200)));
if numel(omega) < 2 || numel(shown) < 2
    error('fesra:wrongSize', 'a spectrum needs two frequencies and two steps to be plotted');
end
contourf(found.time(shown), omega, found.spectrum(order, shown), 12, 'LineStyle', 'none');
colorbar
xlabel('time');
ylabel('circular frequency \omega');
title('spectral density', 'FontWeight', 'normal');
end
