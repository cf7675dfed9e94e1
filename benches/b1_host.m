function b1_host(repeats)
%B1_HOST Run the MATLAB host's frame at its nominal values, and print what b1_host.c prints, with names from 1.
[random, nominal] = frame_variables();
fastest = Inf;
for attempt = 1:repeats
    start = cputime;
    [drift, gradient] = steel_frame(nominal);
    fastest = min(fastest, cputime - start);
end
rows = [random.names(), num2cell(gradient(:, [50 100]))]';
gradients = sprintf(', "%s": [[%.17g, %.17g]]', rows{:});
fprintf('{"response": [[%.17g, %.17g]], "gradient": {%s}, "seconds": %g}\n', drift([50 100]), gradients(3:end), fastest);
end
