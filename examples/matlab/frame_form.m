function found = frame_form()
%FRAME_FORM FORM on steel_frame: how likely is its roof to drift more than 3% of its height?
%   fesra.plotImportance(frame_form(), frame_variables()) ranks the variables.
form = fesra.Analysis('form', frame_variables());
found = form.run(@limit_state);
fprintf('beta = %.4f\n', found.beta);
end

function [g, gradient] = limit_state(x)
gradient = [];
try
    [drift, slopes] = steel_frame(x);
    g = 0.36 - drift(end);
    gradient = -slopes(:, end);
catch problem
    if ~strcmp(problem.identifier, 'fesra:notConverged'), rethrow(problem); end
    g = NaN; % the search backs off
end
end
