function found = fields(id)
%FIELDS Unpack a result into a struct, and free it.
rows = fesra.internal.entries(id);
found = cell2struct(rows(:, 2), regexprep(rows(:, 1), '\W', '_'), 1);
end
