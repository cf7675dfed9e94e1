function plotPushover(load, found)
%PLOTPUSHOVER Draw the load against the mean and the mean +- sd of a response at each step, in the current axes.
%   FOUND is the result of 'fosm' or 'sampled_moments'.
fesra.internal.need(found, {'mean', 'sd'}, 'the result of fosm or sampled_moments');
centre = found.mean(:);
plot(centre, load(:), 'b-', centre - found.sd(:), load(:), 'b--', centre + found.sd(:), load(:), 'b--');
xlabel('response, mean \pm sd');
ylabel('load');
grid on;
end
