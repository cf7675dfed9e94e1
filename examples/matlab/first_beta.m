% How likely is a load to exceed a resistance?
random = fesra.Variables();
random.add('resistance', 'normal', [200 20]); % mean, standard deviation
random.add('load', 'normal', [125 15]);
form = fesra.Analysis('form', random);
found = form.run(@(x) deal(x(1) - x(2), [1; -1])); % g and its gradient
fprintf('beta = %.4f\n', found.beta);
