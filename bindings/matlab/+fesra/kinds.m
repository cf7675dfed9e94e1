function found = kinds(family, kind)
%KINDS List what can be chosen by name.
%   fesra.kinds() lists the families, and fesra.kinds(FAMILY) the kinds of one.
%   fesra.kinds(FAMILY, KIND) has the fields parameters, options and results: rows of a name and a default.
if nargin == 2
    for list = {'parameters', 'options', 'results'}
        found.(list{1}) = fesra.internal.entries(fesra_mex('kind_list', family, kind, list{1}));
    end
    return
elseif nargin == 1
    found = fesra.internal.entries(fesra_mex('kinds', family));
else
    found = fesra.internal.entries(fesra_mex('families'));
end
found = found(:, 1);
end
