classdef Analysis < fesra.internal.Handle
    %ANALYSIS A reliability analysis, such as 'form' or 'telm'.
    %     form = fesra.Analysis('form', random, 'starts', 4);
    %     found = form.run(@limitState);   % found.beta, found.pf, ...
    %
    %   fesra.kinds('method') lists the methods, and fesra.kinds('method', NAME) their options and results.
    %
    %   See also fesra.Variables, fesra.plotImportance, fesra.plotTelm.
    methods
        function self = Analysis(method, variables, varargin)
            %ANALYSIS Make an analysis of a copy of VARIABLES, with options as names and values.
            self.id = fesra_mex('analysis_new', method, fesra.internal.ids(variables));
            self.set(varargin{:});
        end

        function set(self, varargin)
            %SET Set options, as names and values.
            for pair = fesra.internal.pairs(varargin)
                if isempty(pair), break, end
                if islogical(pair{2}), pair{2} = double(pair{2}); end
                fesra_mex('analysis_set', self.id, pair{1}, pair{2}(:));
            end
        end

        function found = run(self, evaluator, progress)
            %RUN Run from the start to the end, and return the results as a struct.
            %   EVALUATOR is a fesra.Model, or a function [values, gradient] = f(x) of a column x. The n x m
            %   gradient is asked for only when it is needed. NaN says that the host's analysis failed at x,
            %   and an error with the identifier 'fesra:invalidParameter' or 'fesra:noEquilibrium' says why too.
            %   PROGRESS is a function (done, total): of a model's steps, or else of each batch's points.
            if nargin < 3, progress = []; end
            self.reset();
            found = self.resume(evaluator, progress);
        end

        function found = resume(self, evaluator, progress)
            %RESUME Go on where an error or Ctrl-C stopped a run. EVALUATOR must give the same values as before.
            if nargin < 3, progress = []; end
            if isa(evaluator, 'fesra.Model')
                fesra_mex('analysis_run_model', self.id, evaluator.id, progress);
            elseif isa(evaluator, 'function_handle')
                [x, wanted] = self.ask();
                while ~isempty(x)
                    [~, m] = self.count();
                    [values, gradients, statuses] = fesra.internal.evaluate(evaluator, x, m, wanted, progress);
                    self.tell(values, gradients, statuses);
                    [x, wanted] = self.ask();
                end
            else
                error('fesra:invalidValue', '"evaluator" must be a function handle or a fesra.Model');
            end
            found = self.result();
        end

        function [x, wantsGradients] = ask(self)
            %ASK The next batch of points, as columns. It is empty after the end.
            [points, wantsGradients] = fesra_mex('analysis_ask', self.id);
            x = zeros(self.count(), points);
            if points > 0, x(:) = fesra_mex('analysis_points', self.id, numel(x)); end
        end

        function tell(self, values, gradients, statuses)
            %TELL Answer the batch: VALUES is m x points, and GRADIENTS n x m x points if wanted.
            %   STATUSES may give for each point 0, above 0 where the host failed, or below 0 to stop.
            if nargin < 3, gradients = []; end
            if nargin < 4, statuses = []; end
            fesra_mex('analysis_tell', self.id, values, gradients, statuses);
        end

        function found = result(self)
            %RESULT The results as they stand, as a struct.
            %   It gives the warning 'fesra:noAnswer' where runs with no answer make up much of a sampled result.
            found = fesra.internal.fields(fesra_mex('analysis_result', self.id));
            if all(isfield(found, {'note', 'failed_samples'})) && found.converged && ~isempty(found.note)
                warning('fesra:noAnswer', '%s', found.note);
            end
        end

        function found = statistic(self, kind, excitation, values)
            %STATISTIC A statistic of the systems that 'telm' has found, with no host run.
            %   KIND is one of fesra.kinds('statistic'), and EXCITATION a fesra.Variables of one process.
            if nargin < 4, values = []; end
            systems = fesra_mex('analysis_result', self.id);
            owner = onCleanup(@() fesra_mex('free', systems));
            found = fesra.internal.fields(fesra_mex('statistic', kind, systems, fesra.internal.ids(excitation), values));
        end

        function [n, m] = count(self)
            %COUNT The length of a point, and the number of responses at each.
            [n, m] = fesra_mex('analysis_size', self.id);
        end

        function reset(self)
            %RESET Go back to the start. The options stay.
            fesra_mex('analysis_reset', self.id);
        end
    end
end
