function plain = caught(problem)
%CAUGHT An error as a struct, which the gateway rethrows once the library has returned.
plain = struct('identifier', problem.identifier, 'message', problem.message, 'stack', problem.stack);
end
