function [release, abi] = version()
%VERSION The library's release, and the version of its binary interface.
[release, abi] = fesra_mex('version');
end
