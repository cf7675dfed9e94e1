function record = readRecord(path, varargin)
%READRECORD Read a PEER AT2, ESM or K-NET file, a table of time and acceleration, or a series.
%   RECORD has the fields acceleration, dt, start and unit.
%   The options 'dt', 'column' (from 1), 'layout' and 'decimal' give what the file does not say.
if nargin == 1
    record = fesra.internal.fields(fesra_mex('record_read', path));
else
    record = fesra.internal.fields(fesra_mex('record_read_with', path, fesra.internal.options(varargin)));
end
end
