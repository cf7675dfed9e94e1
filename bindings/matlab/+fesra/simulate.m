function found = simulate(method, process, values)
%SIMULATE Draw realisations of a fesra.Variables of one process, by one of fesra.kinds('simulation').
%   VALUES are [count seed skip], and for 'cosines' and 'fft' also [terms cutoff].
%   FOUND.realisations has a column for each.
if nargin < 3, values = []; end
found = fesra.internal.fields(fesra_mex('simulate', method, fesra.internal.ids(process), values));
end
