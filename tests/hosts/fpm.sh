# A project of the Fortran package manager that depends on the module, as docs/fortran.md describes.
fpm=$(PATH=$(dirname "$(command -v "$PYTHON")"):$PATH command -v fpm) && command -v gfortran >/dev/null ||
    { echo "fpm or gfortran is missing"; exit 77; }
mkdir -p "$WORK/host/app"
cp -r bindings/fortran "$WORK/fesra"
cp examples/fortran/first_beta.f90 "$WORK/host/app/main.f90"
cd "$WORK/host"
printf 'name = "host"\n[dependencies]\nfesra.path = "../fesra"\n' >fpm.toml
"$fpm" run --link-flag "-L$RELEASE -Wl,-rpath,$RELEASE" | tee printed
grep -q 'beta = 3.0000' printed
