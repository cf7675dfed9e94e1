function [found, names, values] = portal_model(steel)
%PORTAL_MODEL A portal frame in the embedded solver, pushed past yield and back, in kN and m.
%   [found, names, values] = portal_model();
%   fesra.plotSensitivity(found.time, found.gradient_history, names, values)
if nargin < 1, steel = fesra.material('bilinear', [2e8 3e5 0.02]); end
section = fesra.section('wide_flange_2d', [0.25 0.02 0.25 0.02], steel, 'n_web', 2, 'n_flange', 1);
model = fesra.Model(2);
for point = [0 0 5 5; 0 4 4 0], model.addNode(point, 3); end
model.addConstraint('fixed', [1 4], 1:3);
for i = 1:3, model.addElement('force_beam_2d', [i, i + 1], [], section, 'points', 3); end
model.addNodalLoad(model.addLoad('path', [450, 1, 0 1 -1]), 2, [1 0 0]);
model.addStage('load_control', 16, 0.125);
model.addResponse('node[2].displacement[1]');
names = {'element.E', 'element.fy', 'element.b', 'element[1].d', 'element[2].d', 'node[3].x'};
for name = names, model.addVariable(name{1}); end
values = cellfun(@(name) model.getParameter(name), names);
found = model.run('ddm');
end
