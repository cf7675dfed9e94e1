function part = section(kind, parameters, materials, varargin)
%SECTION Make a section of copies of material points.
%   fesra.section('wide_flange_2d', [d tw bf tf], STEEL, 'n_web', 12) is a fesra.Part.
%   Several MATERIALS come as a cell array. A fibre's material counts from 1.
options = fesra.internal.options(varargin);
part = fesra.Part(fesra_mex('section_new', kind, parameters, fesra.internal.ids(materials), options));
end
