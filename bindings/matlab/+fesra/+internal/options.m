function text = options(given)
%OPTIONS The library's text for options that come as one text, or as names and values.
if numel(given) == 1
    text = given{1};
    return
end
given = fesra.internal.pairs(given);
text = '';
for pair = given
    value = pair{2};
    if isnumeric(value) && isscalar(value), value = sprintf('%.17g', value); end
    if ~ischar(value) && ~isstring(value)
        error('fesra:invalidValue', 'the option "%s" must be a text or one number', pair{1});
    end
    text = [text, sprintf('%s=%s ', pair{1}, value)]; %#ok<AGROW>
end
end
