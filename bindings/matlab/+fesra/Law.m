classdef Law < fesra.internal.Handle
    %LAW Your own uniaxial law, which gets gradients with no derivative code.
    %   LAW = fesra.Law('steel', {'E', 'fy', 'b'}, {'plastic_strain'}, @step) takes the names of the
    %   parameters and of the history variables, and a pure function
    %
    %     [stress, tangent, history] = step(strain, old, parameters)
    %
    %   A fifth argument says where its derivatives come from:
    %     'complex_step'  (default) The inputs are complex. Branch on real parts, avoid abs, max and ', and
    %                     return [] for the tangent if you like.
    %     'differences'   Approximate.
    %     'exact'         A fourth output is d (stress, history) / d (strain, old, parameters).
    %
    %   An error in the step reaches the caller. Raise 'fesra:notConverged' to ask for a smaller step.
    methods
        function self = Law(name, parameters, history, step, jacobian)
            %LAW Make the law.
            if nargin < 5, jacobian = 'complex_step'; end
            if ~isa(step, 'function_handle'), error('fesra:invalidValue', '"step" must be a function handle'); end
            if ~ischar(parameters), parameters = strjoin(parameters, ' '); end
            if ~ischar(history), history = strjoin(history, ' '); end
            law = struct('step', step, 'history', numel(regexp(history, '[^ ,]+')));
            self.id = fesra_mex('law_new', name, parameters, history, jacobian, law);
        end

        function part = material(self, parameters)
            %MATERIAL Make a material point of the law, as a fesra.Part.
            part = fesra.Part(fesra_mex('law_material', self.id, parameters));
        end
    end
end
