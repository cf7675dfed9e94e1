function found = processStatistic(kind, process, values)
%PROCESSSTATISTIC One of fesra.kinds('process_statistic'), of a fesra.Variables of one process.
%   For example fesra.processStatistic('spectrum', ground, 0:0.5:40).
if nargin < 3, values = []; end
found = fesra.internal.fields(fesra_mex('process_statistic', kind, fesra.internal.ids(process), values));
end
