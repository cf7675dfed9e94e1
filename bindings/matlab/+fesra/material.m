function part = material(law, parameters)
%MATERIAL Make a material point of a uniaxial law.
%   STEEL = fesra.material('bilinear', [200e3 400 0.02]) is a fesra.Part.
%   fesra.kinds('material', LAW) lists a law's parameters in order.
part = fesra.Part(fesra_mex('material_new', law, parameters));
end
