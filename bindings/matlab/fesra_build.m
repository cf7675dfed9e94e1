function fesra_build(folder, library)
%FESRA_BUILD Build the MEX gateway that the package fesra needs, in MATLAB or Octave.
%   FESRA_BUILD builds it beside this file, from a checkout or an installed tree.
%   FESRA_BUILD(FOLDER) builds it in FOLDER, and adds that to the path of this session.
%   FESRA_BUILD(FOLDER, LIBRARY) takes libfesra.a from the folder LIBRARY.
%
%   It needs a C++17 compiler. The library is linked in, so the gateway can be moved.
here = fileparts(mfilename('fullpath'));
if nargin < 1 || isempty(folder), folder = here; end
root = fileparts(fileparts(here));
if isfile(fullfile(root, 'Cargo.toml'))
    target = getenv('CARGO_TARGET_DIR');
    if isempty(target), target = fullfile(root, 'target'); end
    usual = fullfile(target, 'release');
else
    root = fileparts(root);
    usual = fullfile(root, 'lib');
end
if nargin < 2, library = usual; end
archive = fullfile(char(library), 'libfesra.a');
if ~isfile(archive)
    error('fesra:build', '%s is missing; run "cargo build --release", or give its folder', archive);
end
[~, ~, ~] = mkdir(char(folder));
[writable, found] = fileattrib(char(folder));
if ~writable, error('fesra:build', 'cannot make %s; give a folder that you can write to', folder); end
folder = found.Name;

clear('fesra_mex');
source = fullfile(here, 'gateway', 'gateway.cpp');
include = fullfile(root, 'include');
hidden = '';
if isunix && ~ismac, hidden = '-Wl,--exclude-libs,ALL'; end
if exist('OCTAVE_VERSION', 'builtin')
    % mkoctfile splits paths at blanks, so it works on copies.
    work = tempname();
    mkdir(work);
    start = cd(work);
    finish = onCleanup(@() leave(start, work));
    files = [strcat([fileparts(source) filesep], {'gateway.cpp', 'call.hpp', 'values.hpp', 'calls.inc'}), ...
             {fullfile(include, 'fesra.h'), absolute(archive, start)}];
    cellfun(@(file) copyfile(file, work), files);
    [printed, status] = mkoctfile('--mex', 'gateway.cpp', 'libfesra.a', '-o', 'fesra_mex', hidden, '-std=gnu++17');
    if status ~= 0, error('fesra:build', 'the gateway did not build: %s', printed); end
    movefile(['fesra_mex.' mexext], folder, 'f');
else
    mex('-outdir', folder, '-output', 'fesra_mex', 'CXXFLAGS=$CXXFLAGS -std=c++17', ['-I' include], ...
        ['LDFLAGS=$LDFLAGS ' hidden], source, archive, '-ldl', '-lpthread');
end
addpath(here, folder);
end

function path = absolute(path, start)
if ~is_absolute_filename(path), path = fullfile(start, path); end
end

function leave(start, work)
cd(start);
confirm_recursive_rmdir(false, 'local');
rmdir(work, 's');
end
