function need(found, names, source)
%NEED Check that a struct of results has the fields that a plot shows.
if ~isstruct(found) || ~all(isfield(found, names))
    error('fesra:invalidValue', 'this plot needs %s, with the fields %s', source, strjoin(names, ', '));
end
end
