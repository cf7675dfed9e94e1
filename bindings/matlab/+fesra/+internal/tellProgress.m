function [nothing, failure] = tellProgress(progress, counts)
%TELLPROGRESS Call a model's progress function, if there is one, for the gateway.
nothing = [];
failure = [];
try
    if ~isempty(progress), progress(counts(1), counts(2)); end
catch problem
    failure = fesra.internal.caught(problem);
end
end
