classdef LinearSystem < fesra.internal.Handle
    %LINEARSYSTEM M u'' + C u' + K u = P f(t) under one random process f, in its complex modes.
    %   SYSTEM = fesra.LinearSystem(M, C, K, P), where P is -M * r for a ground acceleration. The option 'modes'
    %   keeps the lowest complex modes, and 'basis' seeks them among the lowest undamped ones.
    %
    %   See also fesra.plotBandwidth, fesra.plotFailureProbability.
    methods
        function self = LinearSystem(mass, damping, stiffness, load, varargin)
            %LINEARSYSTEM Find the complex modes.
            options = fesra.internal.options(varargin);
            self.id = fesra_mex('linear_system_new', full(mass), full(damping), full(stiffness), full(load), options);
        end

        function n = count(self)
            %COUNT The number of its DOFs.
            n = fesra_mex('linear_system_size', self.id);
        end

        function setResponses(self, displacement, velocity)
            %SETRESPONSES Choose responses by their weights, a column each. At first they are the displacements.
            if nargin < 3, velocity = []; end
            fesra_mex('linear_system_set_responses', self.id, full(displacement), full(velocity));
        end

        function found = modes(self)
            %MODES The complex modes with their frequencies and damping ratios, as a struct.
            found = fesra.internal.fields(fesra_mex('linear_system_modes', self.id));
        end

        function found = frequencyResponse(self, omega)
            %FREQUENCYRESPONSE The steady responses to exp(i omega t), as a struct.
            found = fesra.internal.fields(fesra_mex('linear_system_frequency_response', self.id, omega));
        end

        function found = statistic(self, kind, excitation, values)
            %STATISTIC One of fesra.kinds('linear_statistic'), under a fesra.Variables of one process.
            if nargin < 4, values = []; end
            found = fesra.internal.fields(fesra_mex('linear_system_statistic', self.id, kind, fesra.internal.ids(excitation), values));
        end
    end
end
