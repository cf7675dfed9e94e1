function [values, gradients, statuses] = evaluate(evaluator, x, m, wanted, progress)
%EVALUATE Answer a batch of points with a user's function, and check the sizes of what it returns.
[n, count] = size(x);
values = zeros(m, count);
gradients = zeros(n, m, count * wanted);
statuses = zeros(1, count);
deals = ~isempty(regexp(func2str(evaluator), '^@\([^)]*\) *deal *\(', 'once')); % deal(g, gradient) must give both
for point = 1:count
    try
        if wanted || deals
            [value, gradient] = evaluator(x(:, point));
        else
            value = evaluator(x(:, point));
        end
    catch failure
        switch failure.identifier
            case 'fesra:invalidParameter', statuses(point) = 3; % FESRA_INVALID_VALUE
            case 'fesra:noEquilibrium', statuses(point) = 8; % FESRA_NOT_CONVERGED
            otherwise, rethrow(failure);
        end
        value = NaN;
    end
    if ~isnumeric(value) || (numel(value) ~= m && ~isequaln(value, NaN))
        error('fesra:wrongSize', 'the evaluator must return %d numbers, but gave a %s of %d', m, class(value), numel(value));
    end
    values(:, point) = value;
    if wanted && all(isfinite(value))
        if ~isnumeric(gradient) || numel(gradient) ~= n * m || (min(n, m) > 1 && size(gradient, 1) ~= n)
            error('fesra:wrongSize', 'the gradient is %s, but must be %d x %d', mat2str(size(gradient)), n, m);
        end
        gradients(:, :, point) = reshape(full(gradient), n, m);
    end
    if ~isempty(progress), progress(point, count); end
end
end
