function [random, nominal, sd] = frame_variables()
%FRAME_VARIABLES The 179 variables of steel_frame: each property for each member, then x and y for each joint.
%   E, fy and b are lognormal, and correlated between members; dimensions and coordinates are normal.
kinds = {'E', 'fy', 'b', 'd', 'tw', 'bf', 'tf', 'x', 'y'};
counts = [21 * ones(1, 7), 16, 16];
nominal = [repelem([2e8 3e5 0.02 0.25 0.02 0.25 0.02], 21), repelem(0:5:15, 4), repmat(0:4:12, 1, 4)]';
sd = [nominal(1:147)' .* repelem([0.05 0.1 0.1 0.02 0.02 0.02 0.02], 21), ...
      repmat(0.01:0.005:0.025, 1, 4), 0.01 * ones(1, 16)]';
random = fesra.Variables();
for kind = 1:9
    before = sum(counts(1:kind - 1));
    for i = before + (1:counts(kind))
        name = sprintf('%s%d', kinds{kind}, i - before);
        if kind > 3
            random.add(name, 'normal', [nominal(i), sd(i)]);
        else
            random.add(name, 'lognormal', [nominal(i), sd(i)]);
            for j = before + 1:i - 1, random.correlate(i, j, 0.6); end
        end
    end
end
end
