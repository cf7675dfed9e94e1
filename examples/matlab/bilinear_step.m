function [stress, tangent, plastic] = bilinear_step(strain, plastic, p)
%BILINEAR_STEP Bilinear steel with no derivative code. It branches on real parts, for the complex step:
%   law = fesra.Law('steel', {'E', 'fy', 'b'}, {'plastic_strain'}, @bilinear_step);
centre = p(3) * p(1) * strain;
radius = (1 - p(3)) * p(2);
stress = p(1) * (strain - plastic);
tangent = p(1);
if abs(real(stress - centre)) > real(radius) * (1 + 1e-12)
    stress = centre + sign(real(stress - centre)) * radius;
    tangent = p(3) * p(1);
    plastic = strain - stress / p(1);
end
end
