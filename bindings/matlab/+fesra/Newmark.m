classdef Newmark < fesra.internal.Handle
    %NEWMARK Newmark's rule for one time step, for responses and their gradients alike.
    %   RULE = fesra.Newmark(DT, GAMMA, BETA); the defaults 0.5 and 0.25 are the average acceleration.
    %   u, v and a may have any shape that they share.
    methods
        function self = Newmark(dt, gamma, beta)
            %NEWMARK Make the rule.
            if nargin < 2, gamma = 0.5; end
            if nargin < 3, beta = 0.25; end
            self.id = fesra_mex('newmark_new', dt, gamma, beta);
        end

        function [damping, mass] = factors(self)
            %FACTORS The factors of C and M in the tangent.
            [damping, mass] = fesra_mex('newmark_factors', self.id);
        end

        function [v, a] = predict(self, u, v, a)
            %PREDICT From the old u, v and a: the new v and a at a new u of zero.
            [v, a] = fesra_mex('newmark_predict', self.id, u, v, a);
        end

        function [v, a] = correct(self, u, v, a)
            %CORRECT Add the share of the displacement U, or of a change of it, to v and a.
            [v, a] = fesra_mex('newmark_correct', self.id, u, v, a);
        end

        function u = adjointCorrect(self, u, v, a)
            %ADJOINTCORRECT The transpose of correct: the right-hand side of the transposed solve.
            u = fesra_mex('newmark_adjoint_correct', self.id, u, v, a);
        end

        function [u, v, a] = adjointPredict(self, v, a)
            %ADJOINTPREDICT The transpose of predict: how the objective depends on the step before.
            [u, v, a] = fesra_mex('newmark_adjoint_predict', self.id, zeros(size(v)), v, a);
        end
    end
end
