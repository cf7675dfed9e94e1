# Compares the binary interface, and the names in Rust and in each binding, with tests/baselines, which
# it writes first under FESRA_WRITE_BASELINES=1. The build must also contain all that is in tests/releases.
. tests/hosts/snapshot.bash
needs abidw abidiff "$PYTHON"
root=$PWD baselines=$PWD/tests/baselines
cp "$RELEASE/libfesra.so" "$WORK"
"$PYTHON" tests/hosts/interfaces.py | LC_ALL=C sort -u >"$WORK/interfaces.txt"

# The library's own debugging information would hold Rust's types. The header's come from a library that has a
# pointer to each function, and an array as long as each constant.
{
    echo '#include "fesra.h"'
    cc -E -P include/fesra.h | grep -oE '\bfesra_\w+\(' | sed 's/\(.*\)(/__typeof__(\1) *\1_pointer = \1;/'
    sed -n 's/^#define \(FESRA_[A-Z_]*\) [0-9].*/char \1_plus_one[\1 + 1];/p' include/fesra.h
} >"$WORK/header.c"
cp include/fesra.h "$WORK"
cd "$WORK"
cc -g -shared -fPIC header.c -o header.so -L. -lfesra -Wl,--no-undefined

if [ "${FESRA_WRITE_BASELINES:-0}" = 1 ]; then
    cp interfaces.txt "$baselines"
    for library in libfesra header; do
        abidw --no-architecture --no-corpus-path --no-comp-dir-path --no-show-locs --no-elf-needed --type-id-style hash \
            --drop-undefined-syms $library.so >"$baselines/$library.abi"
    done
fi
changed=0
for library in libfesra header; do
    abidiff --no-architecture --no-default-suppression "$baselines/$library.abi" $library.so || changed=1
done
diff "$baselines/interfaces.txt" interfaces.txt || changed=1
[ $changed = 0 ] || echo 'The interface has changed; run `make baselines`, and read the difference.'

broken=0
for release in "$root"/tests/releases/*/; do
    for library in libfesra header; do
        abidiff --no-architecture --no-default-suppression --no-added-syms "$release$library.abi" $library.so || broken=1
    done
    "$PYTHON" "$root/tests/hosts/promises.py" "${release}interfaces.txt" interfaces.txt || broken=1
done
[ $broken = 0 ] || echo 'Nothing of a release may go or change; see docs/compatibility.md.'
exit $((changed || broken))
