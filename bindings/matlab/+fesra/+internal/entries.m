function rows = entries(id)
%ENTRIES Unpack a result into rows of a name and a value, and free it.
owner = onCleanup(@() fesra_mex('free', id));
rows = fesra_mex('result_entries', id);
end
