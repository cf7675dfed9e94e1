# The same programs give the same bits with the widest vectors of this processor, and on an emulated one that has
# only the baseline of x86-64: every kind of part with its saved state, and whole frames by each method.
. tests/hosts/snapshot.bash
[ "$(uname -m)" = x86_64 ] && grep -qw avx2 /proc/cpuinfo || { echo "AVX2 is missing" && exit 77; }
needs qemu-x86_64
# The C library has its own choice of code for exp and log, which changes their last bit.
export GLIBC_TUNABLES=glibc.cpu.hwcaps=-FMA,-FMA4,-AVX2,-AVX

answers() {
    CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_RUNNER="$*" \
        cargo test --release -q --test hardening print_the_state -- --ignored --nocapture | grep '^state of'
    {
        printf '%s --method ddm\n' tests/data/frames/*.json tests/data/benchmarks/b1_steel_frame.json
        printf '%s --method adjoint\n' tests/data/frames/*.json tests/data/benchmarks/b3_bouc_wen.json
    } | xargs -L 1 "$@" "$RELEASE/examples/run_case" | sed 's/"seconds":[^,}]*//'
}
[ -x "$RELEASE/examples/run_case" ] || cargo build --release -q --example run_case
answers env >"$WORK/widest"
answers qemu-x86_64 -cpu qemu64 >"$WORK/baseline"
cmp "$WORK/widest" "$WORK/baseline"
