# Installs from a clone, removes the clone, moves the tree, and runs the demo through each way of linking it.
. tests/hosts/snapshot.bash
needs git cmake pkg-config readelf nm
checkout=$PWD
outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
unset LD_LIBRARY_PATH
finds_beta() { "$@" | grep -x 'beta = 2.011.'; }

snapshot "$WORK/origin"
git clone -q "file://$WORK/origin" "$WORK/clone"
# The clone equals the working tree. With the same dates too, Cargo need not compile it again.
git -C "$WORK/clone" ls-files | while read -r file; do touch -r "$file" "$WORK/clone/$file"; done
in_clone() { CARGO_TARGET_DIR=$(dirname "$RELEASE") make -C "$WORK/clone" "$@"; }
in_clone install DESTDIR="$outside/a stage" PREFIX=/opt/fesra
in_clone dist DIST="$outside"
rm -rf "$WORK/clone" "$WORK/origin"

cd "$outside"
mv "a stage/opt/fesra" moved
tar xzf fesra-*.tar.gz
diff -r --no-dereference moved fesra-*/
diff -r "$checkout/include" moved/include
diff -r --exclude='*.mex*' "$checkout/bindings/matlab" moved/share/fesra/matlab
if grep -rlF -e "$checkout/" -e "$WORK" -e "$outside" moved; then echo "these name the checkout" && exit 1; fi

readelf -d moved/lib/libfesra.so | grep -F '[libfesra.so.1]'
diff <(nm -D --defined-only moved/lib/libfesra.so | cut -d' ' -f3 | sort) \
    <(grep -o 'fesra_[a-z0-9_]*(' moved/include/fesra.h | tr -d '(' | sort -u)

export PKG_CONFIG_PATH=$outside/moved/lib/pkgconfig
read -ra shared <<<"$(pkg-config --cflags --libs fesra)"
read -ra static <<<"$(pkg-config --static --cflags --libs fesra)"
strict=(-Wall -Wextra -pedantic -Werror)
echo '#include <fesra.h>' | cc -std=c99 "${strict[@]}" "${shared[0]}" -fsyntax-only -x c -
echo '#include <fesra.h>' | c++ -std=c++11 "${strict[@]}" "${shared[0]}" -fsyntax-only -x c++ -
cc -O1 -c moved/share/fesra/examples/c/demo.c "${shared[0]}"
cc demo.o -o shared "${shared[@]}" -lm -Wl,-rpath,"$(pkg-config --variable=libdir fesra)"
finds_beta ./shared
cc demo.o -o static -static "${static[@]}"
finds_beta ./static
cmp "$(pkg-config --variable=fortran_source fesra)" "$checkout/bindings/fortran/fesra.f90"
c++ -std=c++17 moved/share/fesra/examples/cpp/first_beta.cpp -o cpp "${shared[@]}"
LD_LIBRARY_PATH=moved/lib ./cpp | grep -x 'beta = 2'

unpacked=$(echo "$outside"/fesra-*/)
rm -r moved
cmake -S "$unpacked/share/fesra/examples/c" -B build -DCMAKE_PREFIX_PATH="$unpacked" -DCMAKE_C_FLAGS=-O1
cmake --build build
finds_beta build/demo
rm -r "$unpacked"
finds_beta build/demo_static
