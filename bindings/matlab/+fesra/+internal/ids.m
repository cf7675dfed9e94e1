function found = ids(objects)
%IDS The gateway's numbers for one object, an array of them or a cell array of them.
if isa(objects, 'fesra.internal.Handle')
    found = [objects.id];
elseif iscell(objects)
    found = cellfun(@fesra.internal.ids, objects(:)', 'UniformOutput', false);
    found = [zeros(1, 0, 'uint64'), found{:}];
else
    error('fesra:invalidValue', 'a fesra object is needed, not a %s', class(objects));
end
end
