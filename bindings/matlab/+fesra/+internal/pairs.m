function given = pairs(given)
%PAIRS Options as two rows: their names and their values.
if mod(numel(given), 2) ~= 0 || ~all(cellfun(@(name) ischar(name) || isstring(name), given(1:2:end)))
    error('fesra:invalidValue', 'options come in pairs of a name and a value');
end
given = reshape(given, 2, []);
end
