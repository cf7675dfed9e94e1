# The MPI examples give the same bits on one rank and on two, and the right probability.
for tool in mpicc mpifort mpirun; do
    command -v "$tool" >/dev/null || { echo "$tool is missing"; exit 77; }
done
root=$PWD link=(-L"$RELEASE" -Wl,-rpath,"$RELEASE" -lfesra -lm)
cd "$WORK"
mpicc -std=c99 -O3 -Wall -Wextra -Werror -I"$root/include" "$root/examples/c/mpi_sampling.c" "${link[@]}" -o in_c
mpifort -std=f2018 -Wall -Wextra -Werror "$root"/{bindings/fortran/fesra,examples/fortran/mpi_sampling}.f90 "${link[@]}" -o in_fortran

# A program, and the probability that its estimate must be within four standard errors of.
check() {
    for ranks in 1 2; do
        mpirun --allow-run-as-root --oversubscribe -H localhost:2 -n $ranks --mca pml ob1 --mca btl self,vader \
            --mca oob_tcp_if_include lo "./$1"
    done | tee printed
    [ "$(wc -l <printed)" = 3 ] && [ "$(uniq printed | wc -l)" = 1 ] || exit 1
    awk -F '[=,]' -v exact="$2" '{ exit ($2 - exact) ^ 2 > (4 * $2 * $4) ^ 2 }' printed
}
check in_c 0.022
check in_fortran 0.00135
