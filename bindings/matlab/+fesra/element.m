function part = element(kind, parameters, parts, varargin)
%ELEMENT Make an element of copies of a material point or of sections.
%   fesra.element('force_beam_2d', [x1 y1 x2 y2], SECTION, 'points', 5) is a fesra.Part.
%   A section for each integration point comes as a cell array.
options = fesra.internal.options(varargin);
part = fesra.Part(fesra_mex('element_new', kind, parameters, fesra.internal.ids(parts), options));
end
