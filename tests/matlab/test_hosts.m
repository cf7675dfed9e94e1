function test_hosts(pictures)
%TEST_HOSTS The example hosts against their reference indices, and their plots, which go to the folder PICTURES.
assert(~isempty(strfind(evalc('first_gradient'), 'stress = 432, d stress / d fy = 0.98')));
assert(~isempty(strfind(evalc('first_beta'), 'beta = 3.0000')));
form = frame_form();
assert(abs(form.beta - 2.0110) < 1e-3);
telm = oscillator_telm([0.5 1]);
assert(all(abs(telm.beta ./ [0.653205; 1.367210] - 1) < 2e-3));

figure('Visible', 'off');
order = fesra.plotImportance(form, frame_variables());
labels = get(gca, 'YTickLabel');
assert(numel(order) == 15 && abs(form.gamma(order(1))) == max(abs(form.gamma)) && numel(labels) == 15);
print(fullfile(pictures, 'importance.svg'), '-dsvg');
clf
[found, names, values] = portal_model();
lines = fesra.plotSensitivity(found.time, found.gradient_history, names, values);
assert(isequal(get(lines(2), 'YData'), values(2) * found.gradient_history(2, :)));
print(fullfile(pictures, 'sensitivity.svg'), '-dsvg');
panels = fesra.plotTelm(telm);
assert(isequal(get(get(panels(1), 'Children'), 'YData'), telm.beta'));
print(fullfile(pictures, 'telm.svg'), '-dsvg');
end
