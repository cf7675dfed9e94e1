function [first, count] = gradientRange(id, first, count)
%GRADIENTRANGE The gradients that a call is for: all of them, the one FIRST, or COUNT from FIRST.
if nargin < 2
    first = 1;
    count = fesra_mex('part_gradients', id);
elseif nargin < 3
    count = 1;
end
end
