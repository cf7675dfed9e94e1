function [answer, failure] = stepLaw(law, x, slopes)
%STEPLAW Run one step of a fesra.Law for the gateway.
%   The columns of X are the strain, the old history and the parameters; a second row is their imaginary part.
%   ANSWER is the stress, the tangent, the new history and SLOPES entries of the Jacobian; or empty.
answer = [];
failure = [];
try
    pairs = size(x, 1) == 2;
    if pairs, x = complex(x(1, :), x(2, :)); end
    old = x(2:law.history + 1).';
    parameters = x(law.history + 2:end).';
    jacobian = [];
    if slopes > 0
        [stress, tangent, history, jacobian] = law.step(x(1), old, parameters);
    else
        [stress, tangent, history] = law.step(x(1), old, parameters);
    end
    if pairs && isempty(tangent), tangent = NaN; end
    if ~isscalar(stress) || ~isscalar(tangent) || numel(history) ~= law.history
        error('fesra:wrongSize', 'the law must return one stress, one tangent and %d history variables', law.history);
    end
    if slopes > 0 && ~isequal(size(jacobian), [1 + law.history, numel(x)])
        error('fesra:wrongSize', 'the law''s Jacobian must be %d x %d', 1 + law.history, numel(x));
    end
    answer = [stress; tangent; history(:); jacobian(:)];
    if pairs, answer = reshape([real(answer), imag(answer)].', [], 1); end
catch problem
    if ~strcmp(problem.identifier, 'fesra:notConverged'), failure = fesra.internal.caught(problem); end
end
end
